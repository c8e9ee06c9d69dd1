// The room's own 2740 and 1050 against its own computer, and what every line does about wrong passwords.

#include "engine/site/lines/lines.hpp"
#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using view::TypewriterKey;
using view::TypewriterModel;

constexpr UnitAddress line_of_2740{0x022};
constexpr UnitAddress line_of_1050{0x023};

class EveryModel : public testing::TestWithParam<std::vector<std::string>> {
protected:
    static site::NewSite wanted() {
        site::NewSite site{{"ANN/APPLE"}, {"crje.outno=2"}};
        for (const std::string& setting : GetParam()) {
            site.settings.push_back("lines.022." + setting);
        }
        return site;
    }

    void SetUp() override {
        site.start();
        site.log_on("ann", "ANN/APPLE", line_of_2740);
    }

    RunningSite site{wanted()};
};

TEST_P(EveryModel, TypeAheadFallsInBehindItsPromptsAtPeriodSpeed) {
    site.terminal("ann").set_echo(true);
    site.room().clock().set_speed(Speed::real);
    site.terminal("ann").feed("EDIT T NEW TEXT\rOne#\r\rINPUT NOPROMPT\rTwo.\r\rLIST\r");
    site.room().run_until([] { return false; }, 40s);
    site.room().clock().set_speed(Speed::max);
    site.settle();
    EXPECT_EQ(site.take_output("ann"), "EDIT T NEW TEXT\n00000010 One#\n00000020 \n_\bINPUT NOPROMPT\nTwo.\n\n"
                                       "_\bLIST\n00000010 One#\n00000020 Two.\n_\b");
}

TEST_P(EveryModel, AttentionLeavesInputMode) {
    site.enter("ann", "EDIT T NEW\n\nINPUT NOPROMPT\nONE");
    site.terminal("ann").feed("\x03");
    EXPECT_EQ(site.enter("ann", "LIST"), "\n_\b00000010 ONE\n_\b");
}

TEST_P(EveryModel, AClosedownIsToldInTheMiddleOfALine) {
    site.terminal("ann").feed("LIST");
    site.settle();
    site.command("P CRJE");
    EXPECT_THAT(site.take_output("ann"), HasSubstr("SESSION TIME"));
    EXPECT_TRUE(site.terminal("ann").call_ended());
}

INSTANTIATE_TEST_SUITE_P(Features, EveryModel,
                         testing::ValuesIn(std::vector<std::vector<std::string>>{{"type=2741"},
                                                                                 {"type=2740"},
                                                                                 {"checking=false", "code=corres"},
                                                                                 {"type=1050", "address=z"},
                                                                                 {"type=1050", "request_key=true"}}));

TEST(Ibm1050, TextTypedAheadDoesNotStopAListing) {
    RunningSite site({{"ANN/APPLE"}, {"crje.outno=2", "lines.023.request_key=true"}});
    site.start();
    site.log_on("ann", "ANN/APPLE", line_of_1050);
    site.enter("ann", "EDIT T NEW\nA\nB\nC\n");
    EXPECT_EQ(site.enter("ann", "LIST NONUM\nLIST 10"), "A\nB\nC\n_\b00000010 A\n_\b");
}

/// One of the terminals on the screen.
struct AtTheKeys {
    AtTheKeys(TypewriterModel wanted, UnitAddress unit) : model(wanted) {
        site.start({.start_subsystems = true, .on_screen = true});
        site.room().lines().plug(model, unit);
        site.settle();
    }

    view::TypewriterState lamps() { return site.room().lines().typewriter(model)->state(); }

    std::string strike(const std::string& text, TypewriterKey key) {
        site.room().apply(view::TypeText{model, text});
        site.room().apply(view::PressKey{model, key});
        site.settle();
        std::string paper;
        for (const view::Event& event : site.room().take_events()) {
            if (const auto* printed = std::get_if<view::Printed>(&event);
                printed != nullptr && printed->typewriter == model) {
                paper += printed->text;
            }
        }
        return paper;
    }

    RunningSite site{{{"ANN/APPLE"}, {"lines.023.request_key=true"}}};
    TypewriterModel model;
};

TEST(OnScreen2740, BidUnlocksTheKeyboardUntilEobOrEot) {
    AtTheKeys desk(TypewriterModel::ibm2740, line_of_2740);
    EXPECT_FALSE(desk.lamps().proceed);
    desk.strike("", TypewriterKey::bid);
    EXPECT_TRUE(desk.lamps().proceed);
    EXPECT_EQ(desk.strike("", TypewriterKey::end_of_block), "\n_\b");
    EXPECT_FALSE(desk.lamps().proceed);
    EXPECT_EQ(desk.strike("status", TypewriterKey::end_of_transmission), "status\nLOGON REQUIRED\n_\b");
}

TEST(OnScreen1050, RequestBringsProceedAndCancelDropsTheLine) {
    AtTheKeys desk(TypewriterModel::ibm1050, line_of_1050);
    EXPECT_FALSE(desk.lamps().proceed);
    desk.site.room().apply(view::PressKey{desk.model, TypewriterKey::request});
    EXPECT_TRUE(desk.lamps().request_pending);
    desk.site.settle();
    EXPECT_TRUE(desk.lamps().proceed);
    EXPECT_FALSE(desk.lamps().request_pending);
    EXPECT_EQ(desk.strike("\nstatus", TypewriterKey::cancel), "\n_\bstatus\b\n_\b");
}

TEST(TerminalTest, IsGivenOnlyOutsideASessionAndWhereTheSiteAllows) {
    RunningSite site({{"ANN/APPLE"}, {"lines.022.online_test=false"}});
    site.start();
    site.call("ann", line_of_1050);
    EXPECT_EQ(site.enter("ann", "99999012AHello"), "Hello\n");
    EXPECT_EQ(site.enter("ann", "99999 05 2a abcx"), "CMP INV AT 4 abcx\n");
    EXPECT_THAT(site.enter("ann", "99999 07 2A"), HasSubstr("INVALID TEST REQUEST"));
    EXPECT_THAT(site.enter("ann", "99999 02 2A"), testing::StartsWith("@-&1/ja2skb"));
    EXPECT_THAT(site.enter("ann", "99999 03 2A"), testing::StartsWith("1234567890#@"));
    EXPECT_THAT(site.enter("ann", "99999 04 2A"), testing::StartsWith("1=2<3;"));
    EXPECT_THAT(site.enter("ann", "\nLOGON ANN/APPLE\n99999012A"), HasSubstr("INVALID COMMAND"));
    site.call("other", line_of_2740);
    EXPECT_EQ(site.enter("other", "99999014Hello"), "_\b");
}

/// By the room's clock.
std::chrono::seconds wait_for_reply(RunningSite& site, const std::string& who, const std::string& line) {
    const Time before = site.room().clock().now();
    EXPECT_NE(site.enter(who, line), "");
    return std::chrono::round<std::chrono::seconds>(site.room().clock().now() - before);
}

TEST(FailedLogons, AreAnsweredEverMoreSlowlyUntilAQuietMinute) {
    RunningSite site;
    site.start();
    site.call("guesser", site::first_typewriter_line);
    site.enter("guesser", "");
    EXPECT_EQ(wait_for_reply(site, "guesser", "LOGON NOBODY/X"), 1s);
    EXPECT_EQ(wait_for_reply(site, "guesser", "ANN/WRONG"), 2s);
    EXPECT_EQ(wait_for_reply(site, "guesser", "WORSE"), 4s);
    site.enter("guesser", "");
    EXPECT_EQ(wait_for_reply(site, "guesser", "LOGON ANN/WORST"), 4s);
    EXPECT_EQ(wait_for_reply(site, "guesser", "APPLE"), 0s);
    site.room().run_until([] { return false; }, 61s);
    EXPECT_EQ(wait_for_reply(site, "guesser", "LOGON BOB/WRONG"), 1s);
}

TEST(FailedLogons, HoldTheirOwnLineEvenAfterAHangUpAndNoOther) {
    RunningSite site;
    site.start();
    site.log_on("bob", "BOB/BANANA", site::first_typewriter_line);
    site.call("guesser");
    site.terminal("guesser").feed("\rLOGON ANN/WRONG\r");
    site.settle();
    site.hang_up("guesser");
    const line::End& wire = *site.room().socket(site::first_dial_line).end;
    EXPECT_EQ(wait_for_reply(site, "bob", "LISTLIB"), 0s);
    EXPECT_FALSE(site.room().run_until([&] { return wire.far_end_ready(); }, 900ms));
    EXPECT_TRUE(site.room().run_until([&] { return wire.far_end_ready(); }, 200ms));
}

} // namespace
} // namespace glasshouse::test
