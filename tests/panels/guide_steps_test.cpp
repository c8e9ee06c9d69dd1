#include "panels/guide/steps.hpp"

#include <gtest/gtest.h>

namespace glasshouse::panels {
namespace {

using Goal = GuideStep::Goal;
using Stage = view::Progress::Stage;
using Call = view::TerminalProgress::Stage;
using view::TypewriterModel;

GuideSituation with_crje(Call typewriter, Call teletype = Call::no_call) {
    return {{.stage = Stage::crje_active,
             .sample_account = true,
             .terminals = {{TypewriterModel::ibm2741, typewriter, "GUEST"},
                           {TypewriterModel::teletype, teletype, "GUEST"}}}};
}

TEST(GuideSteps, PowerComesFirstWhateverElseIsWrong) {
    EXPECT_EQ(next_step({.switches = {.load_unit = UnitAddress(0x00C)}}).control, "POWER ON");
    EXPECT_EQ(next_step({{.stage = Stage::emergency_off}}).control, "EMERGENCY PULL");
}

TEST(GuideSteps, OnlyAWrongDialIsPointedAt) {
    const GuideStep step = next_step({{.stage = Stage::nothing_loaded}, {.load_unit = UnitAddress(0x290)}});
    EXPECT_EQ(step.control, "LOAD UNIT 2");
    EXPECT_EQ(step.position, 3);
    EXPECT_EQ(next_step({{.stage = Stage::nothing_loaded}}).control, "LOAD");
    EXPECT_EQ(next_step({{.stage = Stage::system_loaded}, {.load_unit = UnitAddress(0x290)}}).line, "S CRJE");
}

TEST(GuideSteps, AStoppedSystemIsStartedAndNotLoadedAgain) {
    GuideSituation now = with_crje(Call::logged_on);
    now.progress.stopped = true;
    EXPECT_EQ(next_step(now).control, "START");
    now.switches.rate = view::Rate::instruction_step;
    EXPECT_EQ(next_step(now).control, "RATE");
    now.progress.machine_check = true;
    EXPECT_EQ(next_step(now).control, "CHECK RESET");
}

TEST(GuideSteps, TheTerminalThatIsFurthestOnIsFollowed) {
    EXPECT_EQ(next_step(with_crje(Call::awaiting_return)).typewriter, TypewriterModel::ibm2741);
    const GuideStep step = next_step(with_crje(Call::awaiting_return, Call::awaiting_logon));
    EXPECT_EQ(step.typewriter, TypewriterModel::teletype);
    EXPECT_EQ(step.line, "LOGON GUEST/GUEST");

    GuideSituation now = with_crje(Call::awaiting_return);
    now.terminal_in_view = TypewriterModel::teletype;
    EXPECT_EQ(next_step(now).control, "ORIG");
}

TEST(GuideSteps, The2741IsPreferredToA1050ThatIsNotInView) {
    GuideSituation now = with_crje(Call::awaiting_return);
    now.progress.terminals.insert(now.progress.terminals.begin(), {TypewriterModel::ibm1050, Call::awaiting_logon});
    EXPECT_EQ(next_step(now).typewriter, TypewriterModel::ibm2741);
    now.terminal_in_view = TypewriterModel::ibm1050;
    EXPECT_EQ(next_step(now).typewriter, TypewriterModel::ibm1050);
}

TEST(GuideSteps, NoPasswordIsGuessedAndNothingIsTypedIntoAnEdit) {
    GuideSituation now = with_crje(Call::awaiting_logon);
    now.progress.sample_account = false;
    EXPECT_EQ(next_step(now).action, GuideStep::Action::wait);
    now = with_crje(Call::logged_on);
    now.progress.terminals.front().editing = true;
    EXPECT_EQ(next_step(now).action, GuideStep::Action::wait);
}

TEST(GuideSteps, TheUsersOwnJobIsFollowedToItsOutput) {
    GuideSituation now = with_crje(Call::logged_on);
    view::TerminalProgress& terminal = now.progress.terminals.front();
    terminal.job = "MINE";
    EXPECT_EQ(next_step(now).action, GuideStep::Action::wait);
    terminal.job_ended = now.job_seen = true;
    EXPECT_EQ(next_step(now).line, "OUTPUT MINE");
    terminal.job.clear();
    EXPECT_EQ(next_step(now).goal, Goal::done);
}

} // namespace
} // namespace glasshouse::panels
