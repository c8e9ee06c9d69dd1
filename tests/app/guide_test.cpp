#include "panels/guide/guide.hpp"
#include "panels/parts/selector.hpp"
#include "tests/app/desktop_fixture.hpp"

namespace glasshouse::app {
namespace {

using Goal = panels::GuideStep::Goal;

class GuidedUser : public NewUser {
protected:
    bool points_at(const QString& name) {
        return QTest::qWaitFor(
            [&] {
                const QWidget* target = window().guide().pointed_at();
                return target != nullptr && target->objectName() == name;
            },
            patience_ms);
    }

    bool reaches(Goal goal, const std::string& line = {}) {
        return QTest::qWaitFor(
            [&] { return window().guide().step().goal == goal && window().guide().step().line == line; }, patience_ms);
    }
};

TEST_F(GuidedUser, ClicksAndTypesWhatTheGuidePointsAt) {
    choose_max_speed();
    window().findChild<panels::Selector*>("LOAD UNIT 3")->setValue(1);
    ASSERT_TRUE(points_at("POWER ON"));
    click("POWER ON");
    ASSERT_TRUE(points_at("LOAD UNIT 3"));
    click("DO THIS STEP");
    ASSERT_TRUE(points_at("LOAD"));
    click("LOAD");
    ASSERT_TRUE(reaches(Goal::start_crje, "S CRJE"));
    EXPECT_EQ(QApplication::focusWidget(), window().typewriter(console)->focusProxy());
    type(console, {"S CRJE"});
    ASSERT_TRUE(points_at("RETURN"));
    click(window().guide().pointed_at());
    ASSERT_TRUE(reaches(Goal::log_on, "LOGON GUEST/GUEST"));
    type(terminal, {"LOGON GUEST/GUEST"});
    ASSERT_TRUE(reaches(Goal::submit, "SUBMIT HELLO"));
    click("DO THIS STEP");
    ASSERT_TRUE(reaches(Goal::output, "OUTPUT HELLO"));
    click("DO THIS STEP");
    expect_printed(terminal, "GREETINGS FROM THE GLASS HOUSE");
    EXPECT_TRUE(reaches(Goal::done));

    click("STOP");
    EXPECT_TRUE(points_at("START"));
    click("POWER OFF");
    EXPECT_TRUE(points_at("POWER ON"));
}

TEST_F(GuidedUser, OneButtonFinishesAMuddledStart) {
    choose_max_speed();
    click("LOAD");
    click("POWER ON");
    click("LOAD");
    ASSERT_TRUE(reaches(Goal::start_crje, "S CRJE"));
    QTest::keyClicks(window().typewriter(console)->focusProxy(), "S CR");
    expect_printed(console, "S CR");
    click("STOP");
    click("DO IT ALL");
    expect_printed(terminal, "***CRJE LINE 020");
    EXPECT_TRUE(reaches(Goal::submit, "SUBMIT HELLO"));
    EXPECT_EQ(paper(console).count("IEA101I"), 1);
}

TEST_F(GuidedUser, DialsInWhenTheTeletypeIsInFront) {
    constexpr auto teletype = view::TypewriterModel::teletype;
    choose_max_speed();
    click("OPEN TELETYPE");
    click("DO IT ALL");
    expect_printed(teletype, "***CRJE LINE 047");
    EXPECT_FALSE(paper(teletype).contains("GUEST/GUEST"));
    type(teletype, {"logoff"});
    expect_printed(teletype, "SESSION TIME");
    EXPECT_TRUE(points_at("ORIG"));
}

TEST_F(GuidedUser, PointsAtTheMachineInTheRoomWhenItsPieceIsOutOfSight) {
    click("OPEN PRINTER");
    ASSERT_TRUE(points_at("OPEN MODEL 50"));
    click("OPEN MODEL 50");
    ASSERT_TRUE(points_at("POWER ON"));
    click("CLOSE GUIDE");
    EXPECT_EQ(window().guide().pointed_at(), nullptr);
}

} // namespace
} // namespace glasshouse::app
