#include "panels/ibm1130/cartridge_view.hpp"
#include "panels/ibm1130/console.hpp"
#include "panels/parts/selector.hpp"
#include "panels/unit_record/card_reader_view.hpp"
#include "panels/unit_record/printer_view.hpp"
#include "tests/panels/piece_fixture.hpp"

#include <QAbstractButton>
#include <QPlainTextEdit>
#include <QSpinBox>

namespace glasshouse::panels {
namespace {

template <class Order, class Kind>
Order last_order(const Bench<Kind>& bench) {
    return std::get<Order>(bench.template last<view::Ibm1130Command>().order);
}

class Console1130 : public testing::Test, public Bench<Ibm1130Console> {
protected:
    Console1130() {
        piece.resize(700, 520);
        QApplication::processEvents();
    }

    void show_lamps(const view::Ibm1130Lamps& lamps) { piece.show_snapshot({.ibm1130 = view::Ibm1130State{lamps}}); }

    QStringList lit_lamps() const {
        QStringList names;
        for (const Lamp* lamp : piece.findChildren<Lamp*>()) {
            if (const QString name = lamp->objectName().chopped(5); lit(name)) {
                names << name.mid(5);
            }
        }
        names.sort();
        return names;
    }
};

TEST_F(Console1130, ClockAndCycleLampsShowASingleStepAndASingleCycle) {
    view::Ibm1130Lamps lamps;
    lamps.clock[3] = lamps.cycle[0] = lamps.instruction_address[15] = lamps.accumulator[0] = 1;
    show_lamps(lamps);
    EXPECT_EQ(lit_lamps().join(','), "ACC 0,CLOCK T3,CYCLE I1,IAR 15");
    lamps = {};
    lamps.clock[7] = lamps.cycle[4] = lamps.adapter[3] = lamps.cycle_count[0] = lamps.overflow = lamps.run = 1;
    show_lamps(lamps);
    EXPECT_EQ(lit_lamps().join(','), "ADAPTER TSM,CLOCK T7,CONDITION O,COUNT 32,CYCLE E1,RUN");
    if (const QString pictures = qEnvironmentVariable("GLASSHOUSE_SCREENSHOTS"); !pictures.isEmpty()) {
        piece.grab().save(pictures + "/1130-alone.png");
    }
}

TEST_F(Console1130, EveryLampAndControlHasATip) {
    EXPECT_EQ(piece.findChildren<Lamp*>().size(), 94 + 41 + 27 + 8);
    for (const QWidget* part : piece.findChildren<QWidget*>(QRegularExpression("^1130 (?!REFUSAL)"))) {
        EXPECT_FALSE(part->accessibleDescription().isEmpty()) << part->objectName().toStdString();
    }
}

TEST_F(Console1130, TheModeSwitchHasSevenPositions) {
    EXPECT_EQ(piece.switches(), view::Ibm1130Switches{});
    QStringList names;
    for (const int position : {4, 5, 6, 0, 1, 2, 3}) {
        click("1130 MODE");
        EXPECT_EQ(last_order<view::Ibm1130Switches>(*this).mode, static_cast<view::Ibm1130Mode>(position));
        names << find<Selector>("1130 MODE").position_name();
    }
    EXPECT_EQ(names.join(','), "SI,DISP,LOAD,SS,SMC,INT RUN,RUN");
}

TEST_F(Console1130, EntrySwitchZeroIsTheHighBit) {
    for (const char* name : {"1130 ENTRY 0", "1130 ENTRY 14", "1130 CONSOLE/KEYBOARD"}) {
        click(name);
    }
    EXPECT_EQ(last_order<view::Ibm1130Switches>(*this), (view::Ibm1130Switches{.entry = 0x8002, .console = true}));
}

TEST_F(Console1130, EachControlSendsItsOwnButton) {
    using enum view::Ibm1130Button;
    for (const auto& [name, button] :
         {std::pair("POWER", power_on), std::pair("PROGRAM START", program_start),
          std::pair("IMM STOP", immediate_stop), std::pair("PROGRAM STOP", program_stop), std::pair("RESET", reset),
          std::pair("LOAD IAR", load_iar), std::pair("PROGRAM LOAD", program_load), std::pair("ALARM OFF", alarm_off),
          std::pair("POWER", power_off), std::pair("EMERGENCY PULL", emergency_pull)}) {
        click(QString("1130 ") + name);
        EXPECT_EQ(last_order<view::Ibm1130Button>(*this), button) << name;
    }
    commands.clear();
    click("1130 POWER");
    EXPECT_TRUE(commands.empty());
    EXPECT_FALSE(find<QAbstractButton>("1130 POWER").isChecked());
}

TEST_F(Console1130, KeysAreSentAndOnlyTheMachinePrints) {
    click("1130 KEY U");
    EXPECT_EQ(last_order<view::Ibm1130Typing>(*this).text, "U");
    click("1130 NUMERIC");
    click("1130 KEY U");
    EXPECT_EQ(last_order<view::Ibm1130Typing>(*this).text, "1");
    click("1130 RESET");
    press(Qt::Key_T);
    EXPECT_EQ(last_order<view::Ibm1130Typing>(*this).text, "t");
    press(Qt::Key_Escape);
    EXPECT_EQ(last_order<view::Ibm1130Key>(*this), view::Ibm1130Key::interrupt_request);
    EXPECT_EQ(piece.text().trimmed(), "");
    piece.show_event(view::Ibm1130Event{view::Ibm1130Typed{"OCR=", true}});
    EXPECT_EQ(piece.text().trimmed(), "OCR=");
}

TEST(Machines1130, TheReaderHearsAndWorksOnlyThe1130) {
    Bench<CardReaderView> bench(nullptr, Computer::ibm1130);
    bench.tell(view::CardsLoaded{{{}, {}}});
    bench.piece.show_event(view::Ibm1130Event{view::CardsLoaded{{view::CardImage{}}}});
    EXPECT_EQ(bench.piece.cards().size(), 1U);
    bench.piece.show_snapshot({.ibm1130 = view::Ibm1130State{.reader = "1442-6"}});
    EXPECT_EQ(bench.piece.windowTitle(), "1442 reader of the 1130");
    bench.click("1130 BLANK CARDS");
    EXPECT_EQ(last_order<view::LoadBlankCards>(bench).count, 100U);
    bench.click("1130 READER STOP");
    EXPECT_EQ(last_order<view::ReaderKey>(bench), view::ReaderKey::stop);
}

TEST(Machines1130, ThePrinterRunsOutOfPaper) {
    Bench<PrinterView> bench(nullptr, Computer::ibm1130);
    bench.trigger("1130 PAPER OUT");
    EXPECT_FALSE(last_order<view::SetPaper>(bench).loaded);
    bench.piece.show_snapshot(
        {.ibm1130 = view::Ibm1130State{.printer = "1132", .unit_record = {.powered = true}, .out_of_paper = true}});
    EXPECT_TRUE(bench.lit("1130 END OF FORMS"));
    bench.trigger("1130 PAPER OUT");
    EXPECT_TRUE(last_order<view::SetPaper>(bench).loaded);
}

TEST(Machines1130, TheCartridgeViewShowsTheChosenSector) {
    Bench<CartridgeView> bench;
    bench.piece.show_snapshot(
        {.ibm1130 =
             view::Ibm1130State{.disk = {.unit = view::ibm1130_drive, .mounted = true, .cylinders = 203, .heads = 2}}});
    bench.find<QSpinBox>("cartridge_sector").setValue(9);
    EXPECT_EQ(std::get<view::ReadTrack>(bench.last<view::DiskCommand>()).track, 2U);
    bench.piece.show_event(view::DiskEvent(view::TrackContents{
        .unit = view::ibm1130_drive, .track = 2, .records = {{"8"}, {.identifier = "9", .data = {0, 9, 0xAB, 1}}}}));
    EXPECT_EQ(bench.find<QPlainTextEdit>("cartridge_words").toPlainText(), "  0  0009 AB01");
}

} // namespace
} // namespace glasshouse::panels
