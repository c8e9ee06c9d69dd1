#include "engine/line/stream_terminal.hpp"

#include <bit>
#include <gmock/gmock.h>

namespace glasshouse::line {
namespace {

using namespace std::chrono_literals;
using namespace std::string_literals;

/// A stream terminal, with the test as the central end of its line.
struct Call {
    explicit Call(TerminalType type = TerminalType::ascii) : terminal({.type = type}, wire.remote(), [] {}) {
        wire.central().set_ready(true);
        settle();
    }

    void settle() { timeline.advance_to(timeline.now() + 1ms); }

    Bytes heard() {
        Bytes bytes;
        for (settle(); wire.central().has_input(); settle()) {
            bytes.push_back(*wire.central().receive());
        }
        return bytes;
    }

    std::string heard_text() {
        const Bytes bytes = heard();
        return {bytes.begin(), bytes.end()};
    }

    std::string say(const Bytes& bytes) {
        wire.central().send(bytes);
        settle();
        return terminal.take_output();
    }

    Timeline timeline;
    Line wire{timeline};
    StreamTerminal terminal;
};

TEST(TypewriterCode, EveryGraphicHasOddParityAndSurvivesARoundTrip) {
    for (const auto set : {CodeSet::pttc_ebcd, CodeSet::pttc_bcd, CodeSet::correspondence}) {
        const auto& code = TypewriterCode::of(set);
        for (const char c : "ABCXYZabcxyz0123456789/*=,.()' "s) {
            const Byte byte = code.encode(c).value();
            EXPECT_EQ(std::popcount(byte & 0x7FU) % 2, 1) << c;
            EXPECT_EQ(code.decode(byte), c);
        }
    }
    EXPECT_EQ(TypewriterCode::of(CodeSet::pttc_ebcd).encode('A'), 0xE2);
    EXPECT_EQ(TypewriterCode::of(CodeSet::correspondence).encode('9'), control::circle_d);
}

TEST(Typewriter, TakesTurnsAndKeepsTypeAhead) {
    Call call(TerminalType::ibm2741);
    call.terminal.feed("aB\rc\r");
    EXPECT_EQ(call.heard(), (Bytes{0x16, 0x62, 0x1C, 0x64, 0x5B, 0x1F}));
    EXPECT_EQ(call.say({0x16, 0x16, 0x1C, 0x62, 0x5B, 0x5E, 0x1F}), "#A\r\n");
    EXPECT_EQ(call.heard(), (Bytes{0x16, 0x67, 0x5B, 0x1F}));
}

TEST(Typewriter, AttentionEndsATurnOrBreaksIn) {
    Call call(TerminalType::ibm2741);
    call.terminal.feed("\x03");
    EXPECT_EQ(call.heard(), (Bytes{0x16, 0x1F}));
    EXPECT_FALSE(call.wire.central().take_break());
    call.terminal.feed("\x03");
    EXPECT_TRUE(call.wire.central().take_break());
}

TEST(Ibm2740, SendsARefusedBlockAgainAndRefusesABadOne) {
    Call call(TerminalType::ibm2740);
    call.terminal.feed("A\r");
    call.wire.central().set_listening(true);
    EXPECT_EQ(call.heard(), (Bytes{0x16, 0x1C, 0x62, 0x5B, 0x7C, 0x3D, 0x64}));
    call.say({0x40});
    EXPECT_EQ(call.heard(), (Bytes{0x1C, 0x62, 0x5B, 0x7C, 0x3D, 0x64}));
    EXPECT_EQ(call.say({0x16, 0x63, 0x3D, 0x5E}), "-");
    EXPECT_EQ(call.say({0x62, 0x3D, 0x1F}), "a");
    EXPECT_EQ(call.say({0x62, 0x3D, 0x5E}), "a");
    EXPECT_EQ(call.heard(), (Bytes{0x40, 0x40, 0x76}));
}

TEST(Ibm2740, BidsAgainWithTheTextThatACollisionCutShort) {
    Call call(TerminalType::ibm2740);
    call.wire.central().set_listening(true);
    call.terminal.feed("a");
    EXPECT_EQ(call.heard(), (Bytes{0x16, 0x62}));
    EXPECT_EQ(call.say({0x16, 0x64, 0x1F}), "");
    EXPECT_EQ(call.heard(), (Bytes{0x16, 0x62}));
}

TEST(Ibm1050, AnswersOnlyToItsOwnLetterAndComponents) {
    Call call(TerminalType::ibm1050);
    EXPECT_EQ(call.say({0x1F, 0x64, 0x15, 0x1F, 0x64, 0x13, 0x16, 0x62, 0x15, 0x3D, 0x4A}), "");
    EXPECT_EQ(call.heard(), Bytes{});
    EXPECT_EQ(call.say({0x1F, 0x62, 0x0D, 0x1F, 0x62, 0x13, 0x16, 0x62, 0x3D, 0x5E, 0x1F, 0x62, 0x15}), "a");
    EXPECT_EQ(call.heard(), (Bytes{0x40, 0x76, 0x76, 0x16}));
}

TEST(Typewriter, RingsTheBellForAKeyThatItLacks) {
    Call call(TerminalType::ibm2741);
    call.terminal.feed("{");
    EXPECT_EQ(call.terminal.take_output(), "\a");
}

TEST(StreamTerminal, EveryLineEndIsOne) {
    Call call;
    call.terminal.feed("A\rB\nC\r\nD\r\0E\r"s);
    call.terminal.feed("\n\r\n");
    EXPECT_EQ(call.heard_text(), "A\rB\rC\rD\rE\r\r");
}

TEST(StreamTerminal, CarriesUtf8AndMarksWhatHasNoCode) {
    Call call;
    call.terminal.feed("¬^¢€\x7F\r");
    EXPECT_EQ(call.heard(), (Bytes{0xAC, 0xAC, 0xA2, 0x1A, '\b', '\r'}));
    EXPECT_EQ(call.say({0xAC, '\r', '\n'}), "¬\r\n");
}

TEST(StreamTerminal, ALongPasteLosesNothing) {
    Call call;
    const std::string paste = std::string(5000, 'X') + "\r";
    call.terminal.feed(paste);
    EXPECT_FALSE(call.terminal.drained());
    EXPECT_EQ(call.heard_text(), paste);
    EXPECT_TRUE(call.terminal.drained());
}

TEST(StreamTerminal, EchoesAllButPasswords) {
    Call call;
    call.terminal.set_echo(true);
    call.terminal.feed("logon ann/apple nobc\r");
    EXPECT_EQ(call.terminal.take_output(), "logon ann/***** nobc\r\n");
    call.say({'X', 'X', '\b', '\b'});
    call.terminal.feed("apple\rUSERID C,ADD=(BOB,PEAR)\r");
    EXPECT_EQ(call.terminal.take_output(), "*****\r\nUSERID C,ADD=(BOB,****)\r\n");
}

TEST(PasswordMask, FollowsMistypedCommandsAndLeavesOtherTextAlone) {
    const std::vector<std::array<std::string, 3>> cases{{"_", "LOGON ANN APPLE", "LOGON ANN *****"},
                                                        {"_", "LOGON ANN/ APPLE M", "LOGON ANN/ ***** M"},
                                                        {"_\b", "LOGN ANN/APPLE M", "LOGN ANN/***** M"},
                                                        {"_", "ANN/APPLE", "ANN/*****"},
                                                        {"_", "LOGON ANN\nAPPLE\nHELP", "LOGON ANN\n*****\nHELP"},
                                                        {"", "USERID ADD=CAROL,CHERRY", "USERID ADD=CAROL,******"},
                                                        {"", "USERID C,D=(CAROL/CHERRY)", "USERID C,D=(CAROL/******)"},
                                                        {"_", "CHANGE 10/A/B/", "CHANGE 10/A/B/"},
                                                        {"_", "10 A/B", "10 A/B"},
                                                        {"_", "SEND I/O", "SEND I/O"},
                                                        {"00000010 ", "READ I/O", "READ I/O"},
                                                        {"00000010 ", "USERID IS (ANN, BOB)", "USERID IS (ANN, BOB)"},
                                                        {"00000010 ", "LOGON IS THE FIRST", "LOGON IS THE FIRST"}};
    for (const auto& [prompt, typed, shown] : cases) {
        PasswordMask mask;
        mask.printed(prompt);
        EXPECT_EQ(mask.keyed(typed), shown);
    }
}

TEST(StreamTerminal, PrintsEverythingBeforeTheCallEnds) {
    Call call;
    call.wire.central().send(Bytes{'B', 'Y', 'E'});
    call.wire.central().set_ready(false);
    call.settle();
    EXPECT_EQ(call.terminal.take_output(), "BYE");
    EXPECT_TRUE(call.terminal.call_ended());
}

} // namespace
} // namespace glasshouse::line
