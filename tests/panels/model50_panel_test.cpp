#include "panels/face/panel_view.hpp"
#include "panels/parts/lamps/lamp.hpp"
#include "panels/parts/lever.hpp"
#include "panels/parts/meters.hpp"
#include "panels/parts/push_button.hpp"
#include "panels/parts/roller.hpp"
#include "tests/panels/room_fixture.hpp"

#include <QAccessible>
#include <QSet>
#include <gmock/gmock.h>

#include <limits>

namespace glasshouse::panels {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using view::Model50Button;

class Model50Test : public RoomTest {
protected:
    view::Model50Switches sent() const { return last<view::SetSwitches>().switches; }

    bool lamps_settle() const {
        const QList<Lamp*> lamps = window.findChildren<Lamp*>();
        return QTest::qWaitFor([&] { return std::ranges::all_of(lamps, &Lamp::settled); }, 60'000);
    }

    int lightness(const QString& name) const {
        const QImage image = find(name)->grab().toImage();
        return image.pixelColor(image.rect().center()).lightness();
    }
};

TEST_F(Model50Test, StartsWithTheViewsDefaultSwitchesAndSendsNothing) {
    EXPECT_EQ(window.panel().switches(), view::Model50Switches{});
    EXPECT_TRUE(commands.empty());
}

TEST_F(Model50Test, EachButtonSendsItsOwnCommand) {
    window.findChild<PanelView*>()->show_whole();
    const std::vector<std::pair<QString, Model50Button>> buttons{{"POWER ON", Model50Button::power_on},
                                                                 {"POWER OFF", Model50Button::power_off},
                                                                 {"EMERGENCY PULL", Model50Button::emergency_pull},
                                                                 {"LOAD", Model50Button::load},
                                                                 {"INTERRUPT", Model50Button::interrupt},
                                                                 {"SYSTEM RESET", Model50Button::system_reset},
                                                                 {"PSW RESTART", Model50Button::psw_restart},
                                                                 {"CHECK RESET", Model50Button::check_reset},
                                                                 {"SET IC", Model50Button::set_ic},
                                                                 {"STORE", Model50Button::store},
                                                                 {"DISPLAY", Model50Button::display},
                                                                 {"START", Model50Button::start},
                                                                 {"STOP", Model50Button::stop}};
    for (const auto& [name, button] : buttons) {
        click(name);
        EXPECT_EQ(last<view::PressButton>().button, button) << name.toStdString();
    }
    EXPECT_EQ(commands.size(), buttons.size());
}

TEST_F(Model50Test, LoadUnitIsDialledByClickAndByKey) {
    click("LOAD UNIT 3");
    EXPECT_EQ(sent().load_unit, UnitAddress(0x231));
    QTest::keyClick(window.windowHandle(), 'c');
    EXPECT_EQ(sent().load_unit, UnitAddress(0x23C));
    // The digit at nine o'clock is four further on.
    click("LOAD UNIT 2", {-find("LOAD UNIT 2")->width() * 36 / 100, 0});
    EXPECT_EQ(sent().load_unit, UnitAddress(0x27C));
    click("LOAD UNIT 1", {}, Qt::RightButton);
    EXPECT_EQ(sent().load_unit, UnitAddress(0x17C));
    QTest::keyClick(find("LOAD UNIT 1"), '9');
    EXPECT_EQ(sent().load_unit, UnitAddress(0x17C));
}

TEST_F(Model50Test, EveryKeyIsItsOwnBit) {
    for (unsigned bit = 0; bit < 32; ++bit) {
        click(QString("DATA KEY %1").arg(bit));
        EXPECT_EQ(sent().data_keys, ~0U << (31 - bit));
    }
    for (unsigned bit = 8; bit < 32; ++bit) {
        click(QString("ADDRESS KEY %1").arg(bit));
        EXPECT_EQ(sent().address_keys, (~0U << (31 - bit)) & 0xFFFFFFU);
    }
    QTest::keyClick(find("DATA KEY 4"), Qt::Key_Space);
    EXPECT_EQ(sent().data_keys, 0xF7FFFFFFU);
    EXPECT_TRUE(find("DATA KEY 9")->toolTip().contains("X'F7FFFFFF'"));
}

TEST_F(Model50Test, KnobsTurnTowardAClickAndRateStopsShortOfSingleCycle) {
    click("STORAGE SELECT", {-25, 0});
    EXPECT_EQ(sent().storage_select, view::StorageSelect::local);
    click("STORAGE SELECT", {25, 0});
    EXPECT_EQ(sent().storage_select, view::StorageSelect::multiplex);
    QTest::keyClick(window.windowHandle(), Qt::Key_Left);
    EXPECT_EQ(sent().storage_select, view::StorageSelect::protect);

    click("RATE");
    EXPECT_EQ(sent().rate, view::Rate::instruction_step);
    click("RATE", {20, -12});
    EXPECT_EQ(sent().rate, view::Rate::process);
    EXPECT_EQ(find<Selector>("RATE")->position_name(), "PROCESS");
}

TEST_F(Model50Test, LeversLatchButLampTestSpringsBack) {
    click("IAR ADDRESS COMPARE", {0, -10});
    EXPECT_EQ(find<Lever>("IAR ADDRESS COMPARE")->position_name(), "SYNC");
    EXPECT_TRUE(sent().sync_on_instruction_address);
    EXPECT_FALSE(sent().stop_on_instruction_address);
    QTest::keyClick(window.windowHandle(), Qt::Key_Down);
    QTest::keyClick(window.windowHandle(), Qt::Key_Down);
    EXPECT_TRUE(sent().stop_on_instruction_address);
    click("DISABLE INTERVAL TIMER");
    EXPECT_TRUE(sent().disable_interval_timer);

    QTest::mousePress(find("LAMP TEST"), Qt::LeftButton);
    EXPECT_TRUE(sent().lamp_test);
    EXPECT_TRUE(find<Lamp>("WAIT LAMP")->settled()) << "only the engine lights lamps";
    QTest::mouseRelease(find("LAMP TEST"), Qt::LeftButton);
    EXPECT_FALSE(sent().lamp_test);
}

TEST_F(Model50Test, LampsLagThenSettleOnTheirShare) {
    const int dark = lightness("WAIT LAMP");
    view::Snapshot snapshot;
    snapshot.lamps.power = 1;
    snapshot.lamps.wait = 1;
    snapshot.lamps.system = 0.25F;
    snapshot.lamps.load = std::numeric_limits<float>::quiet_NaN();
    window.show_snapshot(snapshot);
    EXPECT_EQ(find<Lamp>("WAIT LAMP")->brightness(), 0);
    ASSERT_TRUE(lamps_settle());
    EXPECT_EQ(find<Lamp>("WAIT LAMP")->brightness(), 1);
    EXPECT_EQ(find<Lamp>("SYSTEM LAMP")->brightness(), 0.25F);
    EXPECT_EQ(find<Lamp>("LOAD LAMP")->brightness(), 0);
    EXPECT_EQ(find<PushButton>("POWER ON")->brightness(), 1);
    EXPECT_GT(lightness("WAIT LAMP"), dark + 100);

    window.show_snapshot({});
    ASSERT_TRUE(lamps_settle());
    EXPECT_EQ(lightness("WAIT LAMP"), dark);
}

TEST_F(Model50Test, RegisterLampsAreInOrderAndGiveTheirValue) {
    view::Snapshot snapshot;
    snapshot.lamps.storage_data[1] = snapshot.lamps.storage_data[9] = snapshot.lamps.storage_data[35] = 1;
    snapshot.lamps.instruction_address[1] = 1;
    snapshot.lamps.instruction_address[26] = 0.5F;
    window.show_snapshot(snapshot);
    ASSERT_TRUE(lamps_settle());
    QStringList lit;
    for (const Lamp* lamp : window.findChildren<Lamp*>()) {
        if (lamp->brightness() > 0) {
            lit << lamp->objectName();
        }
    }
    EXPECT_EQ(lit.join(',').toStdString(), "SDR 0 LAMP,SDR P 8-15 LAMP,SDR 31 LAMP,IAR 8 LAMP,IAR 31 LAMP");
    EXPECT_TRUE(find("SDR 5 LAMP")->toolTip().contains("X'80000001'"));
    EXPECT_TRUE(find("IAR 9 LAMP")->toolTip().contains("X'80000?'"));
}

TEST_F(Model50Test, WhatIsNotModelledStaysPutAndSaysSo) {
    for (const char* name : {"FLT CONTROL", "ROS ADDRESS COMPARE", "LOG OUT", "PASS LAMP", "VOLTMETER"}) {
        click(name);
        EXPECT_TRUE(find(name)->toolTip().contains("Not modelled")) << name;
    }
    EXPECT_EQ(find<Selector>("FLT CONTROL")->position_name(), "PROCESS");
    EXPECT_FALSE(find<Lever>("ROS ADDRESS COMPARE")->is_down());
    EXPECT_TRUE(commands.empty());
}

TEST_F(Model50Test, RollersTurnThroughEightFaces) {
    for (int turn = 1; turn <= 8; ++turn) {
        const QImage before = find("ROLLER 4")->grab().toImage();
        click("ROLLER 4 KNOB");
        EXPECT_EQ(find<RollerWindow>("ROLLER 4")->face(), (turn + 2) % 8);
        EXPECT_EQ(sent().rollers[3], (turn + 2) % 8 + 1);
        EXPECT_NE(find("ROLLER 4")->grab().toImage(), before);
    }
}

TEST_F(Model50Test, MaintenanceSwitchesAreSent) {
    for (const char* name :
         {"SAR COMPARE", "IAR REPEAT INSN", "REV DATA PTY", "METER KEY", "CHECK CONTROL", "SELECTOR CHANNEL DISPLAY"}) {
        window.findChild<PanelView*>()->ensureWidgetVisible(find(name));
        click(name);
    }
    EXPECT_EQ(sent(), (view::Model50Switches{.stop_on_storage_address = true,
                                             .repeat_instruction = true,
                                             .reverse_data_parity = true,
                                             .service_meter = true,
                                             .check_control = view::CheckControl::disable,
                                             .selector_channel = 2}));
}

TEST_F(Model50Test, HexadecimalIsTypedOnTheKeys) {
    find("ADDRESS KEY 10")->setFocus();
    for (const char digit : std::string_view("07fA1x0")) {
        QTest::keyClick(window.windowHandle(), digit);
    }
    EXPECT_EQ(sent().address_keys, 0x07FA10);
    EXPECT_TRUE(find("ADDRESS KEY 8")->hasFocus());
}

TEST_F(Model50Test, RollerLampsAreExplainedByTheFaceAboveThem) {
    const auto tip = [this](const char* name) { return find(name)->toolTip().toStdString(); };
    view::Snapshot snapshot;
    snapshot.lamps.rollers[3][24] = snapshot.lamps.rollers[3][27] = snapshot.lamps.rollers[3][31] = 1;
    window.show_snapshot(snapshot);
    EXPECT_THAT(tip("ROLLER 4 PLACE 28 LAMP"), HasSubstr("PSW CC 35; PSW 32-39 X'91'"));
    EXPECT_THAT(tip("ROLLER 4"), HasSubstr("PSW 32-39 X'91'"));
    EXPECT_THAT(tip("ROLLER 4 PLACE 17 LAMP"), AllOf(HasSubstr("BRANCH A"), HasSubstr("stays dark")));
    EXPECT_THAT(tip("ROLLER 4 PLACE 36 LAMP"), HasSubstr("nothing to show"));
    click("ROLLER 4 KNOB");
    EXPECT_THAT(tip("ROLLER 4 PLACE 28 LAMP"), HasSubstr("stays dark"));
    EXPECT_THAT(tip("ROLLER 4 PLACE 14 LAMP"), HasSubstr("F REG dark"));
}

TEST_F(Model50Test, StatusLampsAreInTheirPlaces) {
    view::Snapshot snapshot;
    snapshot.lamps.status[0] = snapshot.lamps.status[25] = snapshot.lamps.status[35] = 1;
    window.show_snapshot(snapshot);
    ASSERT_TRUE(lamps_settle());
    for (const char* name : {"PASS LAMP", "HARD STOP LAMP", "CHK PEND LAMP"}) {
        EXPECT_EQ(find<Lamp>(name)->brightness(), 1) << name;
    }
}

TEST_F(Model50Test, HourMetersAddThisRunToTheEarlierOnes) {
    using namespace std::chrono_literals;
    window.panel().set_earlier_readings({.customer = 12h + 29min, .service = 9999h});
    view::Snapshot snapshot;
    snapshot.lamps.meters = {.customer = 1min, .service = 2h};
    window.show_snapshot(snapshot);
    EXPECT_TRUE(find("CUSTOMER HOUR METER")->toolTip().contains("0012.50 hours"));
    EXPECT_EQ(find<HourMeter>("SERVICE HOUR METER")->figures(), "0001.00");
}

TEST_F(Model50Test, EveryPartIsNamedAndExplainedAndEveryControlIsReachedByTab) {
    QSet<QString> names;
    QSet<QWidget*> controls;
    for (QWidget* part : window.panel().findChildren<QWidget*>()) {
        const QAccessibleInterface* spoken = QAccessible::queryAccessibleInterface(part);
        ASSERT_NE(spoken, nullptr);
        EXPECT_FALSE(spoken->text(QAccessible::Name).isEmpty());
        EXPECT_THAT(part->toolTip().toStdString(),
                    HasSubstr(part->accessibleDescription().toHtmlEscaped().toStdString()));
        EXPECT_FALSE(part->accessibleDescription().isEmpty()) << part->objectName().toStdString();
        EXPECT_FALSE(names.contains(part->objectName())) << part->objectName().toStdString();
        names << part->objectName();
        if (part->inherits("QAbstractButton") || part->inherits("QAbstractSlider")) {
            controls << part;
        }
    }
    QTest::keyClick(window.windowHandle(), Qt::Key_1, Qt::ControlModifier);
    QTest::keyClick(window.windowHandle(), Qt::Key_Space);
    EXPECT_EQ(last<view::PressButton>().button, Model50Button::power_on);
    for (qsizetype left = controls.size(); left > 0; --left) {
        controls.remove(window.focusWidget());
        QTest::keyClick(window.windowHandle(), Qt::Key_Tab);
    }
    EXPECT_TRUE(controls.isEmpty());
}

} // namespace
} // namespace glasshouse::panels
