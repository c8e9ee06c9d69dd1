// The computer's side of the IBM typewriters' line controls, byte by byte.

#include "tests/site/lines/wire_terminal.hpp"

#include <gmock/gmock.h>
#include <random>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

const Bytes eoa{WireTerminal::circle_d};
const Bytes eot{WireTerminal::circle_c};
const Bytes yes{WireTerminal::circle_y};
const Bytes no{WireTerminal::circle_n};
const Bytes poll_of_b{0x1F, 0x64, 0x15};
const Bytes address_of_b{0x1F, 0x64, 0x13};

/// A running site, with a terminal of one type on line 020.
struct Wired {
    Wired(const std::string& type, const std::string& code, const std::string& setting = "lines.020.address=B")
        : site({{"ANN/APPLE", "BOB/BANANA"},
                {"lines.020.interrupt=false", "lines.020.type=" + type, "lines.020.code=" + code, setting}}),
          wire((site.start(), site), site::first_typewriter_line, code), polled(type == "1050") {}

    /// Types a line when each end takes its turn, and returns the answer.
    std::string turn(const std::string& line) {
        const Bytes answer = wire.exchange(joined({eoa, wire.keyed(line + '\n'), eot}));
        EXPECT_TRUE(answer.size() >= 2 && answer.front() == eoa[0] && answer.back() == eot[0]) << line;
        return answer.empty() ? "" : wire.printed(ByteView(answer).subspan(1));
    }

    /// Checks and accepts blocks, from this one until the line is given back.
    std::string accept(Bytes heard) {
        std::string text;
        for (; heard.size() >= 2 && heard[heard.size() - 2] == WireTerminal::circle_b; heard = wire.exchange(yes)) {
            const Bytes body(heard.begin(), heard.end() - 2);
            EXPECT_EQ(heard, WireTerminal::block(body));
            text += wire.printed(body);
        }
        EXPECT_EQ(heard, polled ? poll_of_b : eot);
        return text;
    }

    /// Sends a good block, and returns the first of the answer.
    Bytes first_block(const Bytes& sent) {
        Bytes heard = wire.exchange(sent);
        if (polled) {
            EXPECT_EQ(heard, joined({yes, address_of_b}));
            heard = joined({yes, eot, wire.exchange(yes)});
        }
        const Bytes opening = joined({yes, eot, eoa});
        const auto text = std::ranges::mismatch(heard, opening).in1;
        EXPECT_EQ(Bytes(heard.begin(), text), opening);
        return {text, heard.end()};
    }

    Bytes block(const std::string& line) const { return WireTerminal::block(wire.keyed(line + '\n')); }
    std::string say(const std::string& line) { return accept(first_block(joined({eoa, block(line)}))); }

    void log_on_by_blocks() {
        EXPECT_EQ(wire.exchange({}), polled ? poll_of_b : Bytes{});
        EXPECT_EQ(say(""), "_\b");
        EXPECT_THAT(say("logon ann/apple"), HasSubstr("CRJE LINE 020"));
    }

    std::string totals() { return site.command("SHOW LERB,020"); }

    RunningSite site;
    WireTerminal wire;
    bool polled;
};

class EveryCode : public testing::TestWithParam<std::string> {};

/// The text has the codes of circle-D, circle-S, circle-N and circle-Y.
void edit_and_list(const std::function<std::string(const std::string&)>& enter) {
    EXPECT_EQ(enter("edit t new text"), "00000010 ");
    EXPECT_EQ(enter("#9,-.aZ"), "00000020 ");
    EXPECT_EQ(enter("9#"), "00000030 ");
    EXPECT_EQ(enter(""), "_\b");
    EXPECT_EQ(enter("LIST"), "00000010 #9,-.aZ\n00000020 9#\n_\b");
}

TEST_P(EveryCode, A2741AndAPlain2740TakeTurns) {
    for (const char* type : {"2741", "2740"}) {
        Wired line(type, GetParam(), "lines.020.checking=false");
        EXPECT_EQ(line.turn(""), "_\b");
        EXPECT_THAT(line.turn("logon ann/apple"), HasSubstr("CRJE LINE 020"));
        edit_and_list([&](const std::string& text) { return line.turn(text); });
    }
}

TEST_P(EveryCode, A2740AndA1050SendCheckedBlocks) {
    for (const char* type : {"2740", "1050"}) {
        Wired line(type, GetParam());
        line.log_on_by_blocks();
        edit_and_list([&](const std::string& text) { return line.say(text); });
        EXPECT_THAT(line.totals(), HasSubstr("DC=00000 IR=00000 TO=00000"));
    }
}

INSTANTIATE_TEST_SUITE_P(Sets, EveryCode, testing::Values("ebcd", "bcd", "corres"),
                         [](const auto& code) { return code.param; });

TEST(Wire2741, ALockedKeyboardIsFreedAndALateStartIsWaitedFor) {
    Wired line("2741", "ebcd");
    EXPECT_EQ(line.wire.listen(4s), eot);
    EXPECT_EQ(line.wire.listen(10min), joined({eoa, eot, eoa, eot}));
    EXPECT_EQ(line.wire.exchange(eoa), Bytes{});
    EXPECT_EQ(line.turn(""), "_\b");
}

TEST(Wire2741, ALostCircleCIsSupplied) {
    Wired line("2741", "ebcd");
    line.turn("");
    line.wire.exchange(joined({eoa, line.wire.keyed("logon ann/apple\n")}));
    EXPECT_THAT(line.wire.printed(line.wire.listen(29s)), HasSubstr("CRJE LINE"));
}

TEST(Wire2741, ACircleDDuringOutputIsForgotten) {
    Wired line("2741", "corres");
    line.wire.exchange(joined({eoa, eot, eoa}));
    EXPECT_THAT(line.turn("logon ann/apple"), HasSubstr("CRJE LINE"));
}

TEST(Wire2741, ABreakOutOfTurnIsAnsweredByAReverseBreak) {
    Wired line("2741", "ebcd");
    line.turn("");
    line.wire.send_break();
    const Bytes heard = line.wire.exchange({});
    EXPECT_TRUE(line.wire.take_break());
    const Bytes idles(14, WireTerminal::idle);
    EXPECT_EQ(heard, joined({idles, eoa, {0x5B, 0x5E, 0x5E, 0x1C, 0x40, 0x7C, 0x5D}, eot}));
}

TEST(Wire2741, IdlesFollowTheCarriersTravel) {
    Wired line("2741", "ebcd");
    for (const char* text : {"", "logon ann/apple", "tabset 57 out", "edit t new text nonum"}) {
        line.turn(text);
    }
    line.turn("a" + std::string(55, ' ') + "a");
    line.turn("");
    const auto idles = [](std::size_t count) { return Bytes(count, WireTerminal::idle); };
    EXPECT_EQ(line.wire.exchange(joined({eoa, line.wire.keyed("list nonum\n"), eot})),
              joined({eoa, idles(3), {0x62, 0x7A}, idles(7), {0x62, 0x5B}, idles(8), {0x1C, 0x40, 0x7C, 0x5D}, eot}));
}

TEST(Wire2740, ABadBlockIsRefusedAndTheFourthEndsTheSession) {
    Wired line("2740", "ebcd");
    line.log_on_by_blocks();
    Bytes bad = line.block("edit t new");
    bad.back() ^= 0x06U;
    EXPECT_EQ(line.wire.exchange(joined({eoa, bad})), no);
    EXPECT_EQ(line.accept(line.first_block(line.block("edit t new"))), "00000010 ");
    line.say("precious");

    line.wire.exchange(eoa);
    for (int retry = 0; retry < 3; ++retry) {
        EXPECT_EQ(line.wire.exchange(bad), no);
    }
    EXPECT_EQ(line.wire.exchange(bad), Bytes{});
    EXPECT_TRUE(line.wire.take_hang_up());
    EXPECT_THAT(line.site.take_console(), HasSubstr("IEA000I 020,TP LINE ERROR,ANN"));
    EXPECT_THAT(line.totals(), HasSubstr("DC=00005"));
    line.site.log_on("ann", "ANN/APPLE");
    EXPECT_THAT(line.site.enter("ann", "EDIT ACTIVE\nLIST"), HasSubstr("PRECIOUS"));
}

TEST(Wire2740, ARefusedBlockIsSentAgainAndAnUnansweredOneBegunAgain) {
    Wired line("2740", "ebcd");
    line.log_on_by_blocks();
    const Bytes first = line.first_block(joined({eoa, line.block("listlib")}));
    EXPECT_EQ(line.wire.exchange(no), first);
    EXPECT_EQ(line.wire.listen(4s), joined({eot, eoa, first}));
    EXPECT_EQ(line.accept(first), "LIBRARY EMPTY\n_\b");
    EXPECT_THAT(line.totals(), HasSubstr("DC=00001 IR=00000 TO=00001"));
}

TEST(Wire2740, ALineThatCollidesWithOutputIsKept) {
    Wired line("2740", "ebcd");
    line.log_on_by_blocks();
    line.first_block(joined({eoa, line.block("listlib")}));
    EXPECT_EQ(line.say("send kept"), "LIBRARY EMPTY\n_\b_\b");
    EXPECT_THAT(line.site.take_console(), HasSubstr("FR ANN KEPT"));
}

TEST(Wire2740, WithNoOutputTheTerminalKeepsTheLine) {
    Wired line("2740", "ebcd");
    line.log_on_by_blocks();
    line.say("edit t new\b\b\bnew");
    line.say("");
    EXPECT_EQ(line.wire.exchange(joined({eoa, line.block("input noprompt")})), yes);
    EXPECT_EQ(line.wire.exchange(line.block("one")), yes);
    EXPECT_EQ(line.wire.exchange(eot), Bytes{});
    EXPECT_EQ(line.say(""), "_\b");
    EXPECT_EQ(line.say("list"), "00000010 ONE\n_\b");
}

TEST(Wire2740, OneLeftPrintingIsReset) {
    Wired line("2740", "ebcd");
    EXPECT_EQ(line.wire.listen(1min), eot);
    EXPECT_EQ(line.say(""), "_\b");
}

TEST(Wire1050, PollingRestsWhileTheTerminalDeclines) {
    Wired line("1050", "ebcd");
    line.log_on_by_blocks();
    EXPECT_EQ(line.wire.exchange(no), poll_of_b);
    EXPECT_EQ(line.wire.exchange(no), poll_of_b);
    for (int poll = 0; poll < 10; ++poll) {
        EXPECT_EQ(line.wire.exchange(no), Bytes{});
        EXPECT_EQ(line.wire.listen(1100ms), poll_of_b);
    }
    EXPECT_EQ(line.say("listlib"), "LIBRARY EMPTY\n_\b");
}

TEST(Wire1050, APrinterThatIsNotReadyIsWaitedFor) {
    Wired line("1050", "ebcd");
    line.log_on_by_blocks();
    line.wire.exchange(joined({eoa, line.block("listlib")}));
    for (int refusal = 0; refusal < 6; ++refusal) {
        EXPECT_EQ(line.wire.exchange(no), Bytes{});
        EXPECT_EQ(line.wire.listen(3100ms), address_of_b);
    }
    const Bytes heard = line.wire.exchange(yes);
    ASSERT_FALSE(heard.empty());
    EXPECT_EQ(line.accept({heard.begin() + 1, heard.end()}), "LIBRARY EMPTY\n_\b");
    EXPECT_THAT(line.totals(), HasSubstr("DC=00000 IR=00001 TO=00000"));
}

TEST(Wire1050, SilenceIsAnErrorOnlyInASession) {
    Wired line("1050", "ebcd", "lines.020.lerb=[255,9,9,2]");
    line.site.take_console();
    line.wire.listen(1min);
    EXPECT_FALSE(line.wire.take_hang_up());
    EXPECT_EQ(line.site.take_console(), "");
    EXPECT_EQ(line.wire.exchange(joined({eoa, line.block("")})), (Bytes{0x76, 0x1F, 0x62, 0x13}));
    line.wire.listen(13s);
    EXPECT_TRUE(line.wire.take_hang_up());
    EXPECT_THAT(line.site.take_console(), HasSubstr("IEC801I 020 THRESHOLD TRANS=002 DC=000 IR=000 TO=002"));
    EXPECT_THAT(line.totals(), HasSubstr("TO=00004"));
}

TEST(WireNoise, HarmsNoOtherLineAndTheLineRecovers) {
    std::mt19937 random(1970);
    for (const char* type : {"2741", "2740", "1050"}) {
        RunningSite site({{"ANN/APPLE", "BOB/BANANA"}, {"lines.022.type=" + std::string(type)}});
        site.start();
        site.log_on("bob", "BOB/BANANA");
        const UnitAddress noisy(0x022);
        {
            WireTerminal wire(site, noisy);
            for (int burst = 0; burst < 20; ++burst) {
                Bytes noise(300);
                std::ranges::generate(noise, [&] { return static_cast<Byte>(random()); });
                wire.exchange(noise);
                wire.send_break();
                wire.listen(std::chrono::seconds(burst % 5));
            }
            wire.exchange(Bytes(10'000, WireTerminal::circle_d));
            EXPECT_EQ(site.enter("bob", "LISTLIB"), "LIBRARY EMPTY\n_");
        }
        site.settle();
        EXPECT_NO_THROW(site.log_on("ann", "ANN/APPLE", noisy)) << type;
        site.stop();
    }
}

TEST(WireNoise, AnEndlessLineIsTooLong) {
    Wired line("2740", "ebcd");
    line.log_on_by_blocks();
    EXPECT_EQ(line.say(std::string(5000, 'x')), "LINE TOO LONG, REENTER LINE\n_\b");
}

} // namespace
} // namespace glasshouse::test
