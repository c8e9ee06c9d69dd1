#include "tests/site/running_site.hpp"

#include <gmock/gmock.h>

namespace glasshouse::test {
namespace {

using testing::HasSubstr;

class RoomTeletype : public testing::Test {
protected:
    static constexpr auto teletype = view::TypewriterModel::teletype;

    void SetUp() override { site.start({.start_subsystems = true, .on_screen = true}); }

    /// What it prints in consequence, and any notices.
    std::string after(const view::Command& command) {
        site.room().take_events();
        site.room().apply(command);
        site.settle();
        return take_paper();
    }

    std::string take_paper() {
        std::string paper;
        for (const view::Event& event : site.room().take_events()) {
            if (const auto* printed = std::get_if<view::Printed>(&event);
                printed != nullptr && printed->typewriter == teletype) {
                paper += printed->text;
            } else if (const auto* notice = std::get_if<view::Notice>(&event)) {
                paper += notice->text;
            }
        }
        return paper;
    }

    view::TypewriterState state() { return site.room().lines().typewriter(teletype)->state(); }

    RunningSite site{{.users = {"ANN/APPLE"}, .settings = {"central.dial_lines=1"}}};
    view::PressKey originate{teletype, view::TypewriterKey::originate};
};

TEST_F(RoomTeletype, PastedLinesFallInBehindTheirPromptsInCapitals) {
    EXPECT_THAT(after(view::TypeText{teletype, "x"}), HasSubstr("press ORIG"));
    after(originate);
    EXPECT_THAT(after(view::TypeText{teletype, "\nlogon ann/apple\nedit a new text\nonx\be\ntwo\n\nlist\n"}),
                HasSubstr("00000010 ONX_E\n00000020 TWO\n00000030 \n_LIST\n00000010 ONE\n"));
}

TEST_F(RoomTeletype, PrintsTenCharactersASecondAtRealSpeed) {
    after(originate);
    after(view::TypeText{teletype, "\nlogon ann/apple\n"});
    site.room().apply(view::SetSpeed{Speed::real});
    site.room().apply(view::TypeText{teletype, "help\n"});
    site.room().run_until([] { return false; }, std::chrono::seconds(2));
    take_paper();
    site.room().run_until([] { return false; }, std::chrono::seconds(3));
    EXPECT_NEAR(static_cast<double>(take_paper().size()), 30, 3);
}

TEST_F(RoomTeletype, BreakDropsWhatWasTypedAheadAndTheNextPasswordIsStillMasked) {
    after(originate);
    after(view::TypeText{teletype, "\nhalf a line "});
    site.room().apply(view::TypeText{teletype, "and more\nand yet more\n"});
    EXPECT_THAT(after(view::PressKey{teletype, view::TypewriterKey::attention}),
                testing::AllOf(HasSubstr("dropped"), testing::Not(HasSubstr("MORE"))));
    EXPECT_THAT(after(view::TypeText{teletype, "logon ann/apple\n"}), HasSubstr("LOGON ANN/*****\n"));
}

TEST_F(RoomTeletype, SharesTheDialLinesWithOtherCallers) {
    site.call("caller");
    EXPECT_THAT(after(originate), HasSubstr("busy"));
    site.hang_up("caller");
    site.settle();
    EXPECT_EQ(after(originate), "");
    EXPECT_EQ(state().unit, UnitAddress(0x040));
    after(view::PressKey{teletype, view::TypewriterKey::clear});
    EXPECT_FALSE(state().connected);
}

} // namespace
} // namespace glasshouse::test
