#include "panels/guide/guide.hpp"
#include "panels/ibm1130/console.hpp"
#include "panels/unit_record/printer_view.hpp"
#include "tests/app/desktop_fixture.hpp"

#include <QMessageBox>
#include <QPushButton>

namespace glasshouse::app {
namespace {

using StationGoal = panels::GuideStep::Goal;

class AtThe1130 : public NewUser {
protected:
    static constexpr auto sample_output = "AND CAME BACK TO BE PRINTED";

    QString listing() { return qobject_cast<panels::PrinterView*>(&window().station_printer())->text(); }

    void await_goal(StationGoal goal) {
        ASSERT_TRUE(QTest::qWaitFor([&] { return window().guide().step().goal == goal; }, patience_ms))
            << window().guide().step().title.toStdString() << '\n'
            << window().station().text().toStdString() << paper(console).toStdString();
    }

    void turn_to_1130() {
        click("OPEN 1130");
        ASSERT_TRUE(QTest::qWaitFor([&] { return panels::RoomWindow::in_sight(window().station()); }, patience_ms));
    }

    void switch_on() {
        turn_to_1130();
        click("1130 POWER");
        ASSERT_TRUE(lamp_becomes("1130 POWER ON", true));
    }

    void turn_mode_by(int positions) {
        for (int turn = 0; turn < positions; ++turn) {
            click("1130 MODE");
        }
    }
};

TEST_F(AtThe1130, AUserSendsAJobAndTearsOffItsOutput) {
    choose_max_speed();
    click("POWER ON");
    ASSERT_TRUE(lamp_becomes("MANUAL", true));
    click("LOAD");
    expect_printed(console, "IEA101I");
    type(console, {"S RJE"});
    switch_on();
    await_goal(StationGoal::station_load);
    click("1130 PROGRAM LOAD");
    await_goal(StationGoal::station_deck);
    click("REAL SPEED");
    click("1130 SAMPLE JOB");
    const auto* sending = window().findChild<panels::Lamp*>("1130 ADAPTER TSM LAMP");
    EXPECT_TRUE(QTest::qWaitFor([&] { return sending->brightness() > 0.1; }, patience_ms));
    click("MAX SPEED");
    await_goal(StationGoal::station_done);
    ASSERT_TRUE(QTest::qWaitFor([&] { return listing().contains(sample_output); }, patience_ms))
        << listing().toStdString();
    EXPECT_TRUE(lamp_becomes("1130 ADAPTER RDY", true));

    window().station_printer().findChild<QAction*>("1130 TEAR OFF")->trigger();
    QTest::mouseClick(window().findChild<QPushButton*>("GO AHEAD"), Qt::LeftButton);
    EXPECT_FALSE(listing().contains(sample_output));
}

TEST_F(AtThe1130, TheGuideDoesItAllFromADarkRoom) {
    choose_max_speed();
    turn_to_1130();
    await_goal(StationGoal::central_system);
    click("DO IT ALL");
    await_goal(StationGoal::station_done);
    EXPECT_TRUE(QTest::qWaitFor([&] { return listing().contains(sample_output); }, patience_ms));
    click("OTHER COURSE");
    await_goal(StationGoal::start_crje);
}

TEST_F(AtThe1130, AWordIsLoadedByHandAndSteppedThrough) {
    switch_on();
    EXPECT_TRUE(desktop().powered());
    turn_mode_by(3);       // LOAD
    click("1130 ENTRY 0"); // 8000, a short add
    click("1130 PROGRAM START");
    EXPECT_TRUE(lamp_becomes("1130 SBR 0", true));
    EXPECT_TRUE(lamp_becomes("1130 IAR 15", true));
    click("1130 RESET");
    turn_mode_by(1); // SS
    for (const char* step : {"T0", "T1", "T2"}) {
        click("1130 PROGRAM START");
        ASSERT_TRUE(lamp_becomes(QString("1130 CLOCK ") + step, true)) << step;
    }
    EXPECT_TRUE(lamp_becomes("1130 CYCLE I1", true));
    turn_mode_by(1); // SMC
    click("1130 PROGRAM START");
    click("1130 PROGRAM START");
    EXPECT_TRUE(lamp_becomes("1130 CYCLE E1", true));
    EXPECT_TRUE(lamp_becomes("1130 OP 0", true));
}

TEST_F(AtThe1130, ItsSwitchesStillCountAfterTheRoomIsReopened) {
    switch_on();
    click("1130 ENTRY 15");
    desktop().reopen([] {});
    ASSERT_TRUE(lamp_becomes("1130 POWER ON", false));
    switch_on();
    turn_to_1130();
    click("1130 LOAD IAR");
    EXPECT_TRUE(lamp_becomes("1130 IAR 15", true));
}

} // namespace
} // namespace glasshouse::app
