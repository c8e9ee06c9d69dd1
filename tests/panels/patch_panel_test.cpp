#include "panels/patching/jack_field.hpp"
#include "panels/patching/patch_panel.hpp"
#include "tests/panels/piece_fixture.hpp"

#include <QAbstractButton>
#include <QComboBox>
#include <QLabel>
#include <QSpinBox>

namespace glasshouse::panels {
namespace {

using PlugState = view::PlugEntry::State;

class PatchPanelAlone : public testing::Test, protected Bench<PatchPanel> {
protected:
    PatchPanelAlone() {
        plugs.ports = {{"/dev/ttyUSB0", "Cable (FTDI)", "serial:/dev/ttyUSB0,adapter=A1", 300, true, "<b>Slow</b>"},
                       {"/dev/ttyUSB1", "Cable (PL2303)", "serial:/dev/ttyUSB1"}};
        plugs.plugs = {{"020", {UnitAddress(0x020)}, "screen:2741", PlugState::connected}};
        install(8);
    }

    void install(unsigned dial_lines) {
        lines.lines = {{UnitAddress(0x020), {"2741"}}, {UnitAddress(0x021), {"2741"}}};
        for (unsigned line = 0; line < dial_lines; ++line) {
            lines.lines.push_back({UnitAddress(0x040 + line)});
        }
        refresh();
    }

    void refresh() {
        piece.show_event(lines);
        piece.show_event(view::PatchEvent(plugs));
        QApplication::processEvents();
    }

    void choose_jack(const QString& name) { find<QAbstractButton>("JACK " + name).click(); }

    void pick(const QString& name, const QString& text) {
        auto& box = find<QComboBox>(name);
        const int index = box.findText(text, Qt::MatchContains);
        ASSERT_GE(index, 0) << text.toStdString();
        box.setCurrentIndex(index);
        emit box.activated(index);
    }

    template <class Order>
    Order sent_by(const QString& button) {
        commands.clear();
        find<QAbstractButton>(button).click();
        return std::get<Order>(std::get<view::PatchCommand>(commands.at(0)));
    }

    std::string plugged() {
        const auto order = sent_by<view::PlugIn>("PLUG IN");
        return order.jack + '=' + order.target;
    }

    QString label(const QString& name) const { return find<QLabel>(name).text(); }
    QComboBox& setting(const QString& name) const { return find<QComboBox>("SETTING " + name); }

    view::LineList lines;
    view::PlugList plugs;
};

TEST_F(PatchPanelAlone, AnAdapterAndAPresetAreAllThatIsNeeded) {
    click("JACK 040");
    pick("PLUG INTO", "PL2303");
    pick("PRESET", "Teletype");
    EXPECT_EQ(setting("baud").currentText(), "110");
    EXPECT_EQ(setting("echo").currentText(), "host");
    EXPECT_EQ(plugged(), "040=serial:/dev/ttyUSB1,terminal=tty33");
    EXPECT_EQ(piece.size(), QSize(640, 300));
}

TEST_F(PatchPanelAlone, OnlyChangedSettingsGoIntoTheTarget) {
    choose_jack("040");
    pick("PLUG INTO", "PL2303");
    pick("PRESET", "Teletype");
    setting("fill").setCurrentText("6");
    setting("width").setCurrentText("80");
    setting("width").setCurrentText("72");
    pick("SETTING echo", "loop");
    EXPECT_EQ(plugged(), "040=serial:/dev/ttyUSB1,echo=loop,fill=6,terminal=tty33");
    pick("SETTING dtr", "call");
    pick("PLUG INTO", "Telnet");
    EXPECT_EQ(plugged(), "040=telnet:2741,echo=loop,fill=6,terminal=tty33");
}

TEST_F(PatchPanelAlone, AnAdapterThatIsTooSlowSaysSoBeforeItIsPlugged) {
    pick("PLUG INTO", "FTDI");
    EXPECT_EQ(label("ADAPTER WARNING"), "This adapter cannot do 134 baud. <b>Slow</b>");
    EXPECT_EQ(find<QLabel>("ADAPTER WARNING").textFormat(), Qt::PlainText);
    EXPECT_FALSE(setting("echo").isVisible());
    EXPECT_EQ(plugged(), "020=serial:/dev/ttyUSB0,adapter=A1");
    pick("PRESET", "Any ASCII");
    EXPECT_EQ(label("ADAPTER WARNING"), "<b>Slow</b>");
    EXPECT_EQ(plugged(), "020=serial:/dev/ttyUSB0,adapter=A1,code=ascii");
}

TEST_F(PatchPanelAlone, APlugComesBackAsItWasWritten) {
    for (const std::string target : {"serial:/dev/odd,name,adapter=Z9,baud=300,terminal=la36", "tcp:[::1]:99,code=line",
                                     "dial:localhost:23", "serial:/dev/ttyUSB1,bits=6O1", "screen:2741"}) {
        plugs.plugs.front().target = target;
        refresh();
        EXPECT_EQ(plugged(), "020=" + target);
    }
}

TEST_F(PatchPanelAlone, RefreshingLeavesWhatIsBeingEdited) {
    pick("PLUG INTO", "PL2303");
    setting("baud").setCurrentText("13");
    plugs.plugs.front() = {"020", {UnitAddress(0x020)}, "tcp:99", PlugState::fault, "It is in use."};
    plugs.ports.pop_back();
    refresh();
    EXPECT_EQ(label("PLUG STATE"), "020 → tcp:99. It is in use.");
    EXPECT_EQ(label("ADAPTER WARNING"), "This adapter is no longer plugged in.");
    EXPECT_EQ(plugged(), "020=serial:/dev/ttyUSB1,baud=13");
}

TEST_F(PatchPanelAlone, ARangeOfManyLinesHasOneCord) {
    install(176);
    choose_jack("041");
    pick("PLUG INTO", "Telnet");
    pick("LAST LINE", "0EF");
    find<QSpinBox>("PORT").setValue(2323);
    EXPECT_EQ(plugged(), "041-0EF=telnet:2323");
    view::PlugEntry range{"041-0EF", {}, "telnet:2323"};
    for (unsigned unit = 0x041; unit <= 0x0EF; ++unit) {
        range.units.emplace_back(unit);
    }
    plugs.plugs.push_back(range);
    plugs.plugs.push_back({"050", {UnitAddress(0x050)}, "serial:/dev/ttyUSB1"});
    refresh();
    EXPECT_EQ(find<JackField>().cords().size(), 3U);
    choose_jack("050");
    EXPECT_EQ(sent_by<view::Unplug>("UNPLUG").jack, "050");
    choose_jack("051");
    EXPECT_EQ(sent_by<view::Unplug>("UNPLUG").jack, "041-0EF");
    install(0);
    EXPECT_EQ(label("JACK TITLE"), "Line 020, for a 2741");
}

TEST_F(PatchPanelAlone, ATerminalIsPluggedFromItsOwnEnd) {
    choose_jack("2741");
    EXPECT_EQ(sent_by<view::Unplug>("UNPLUG").jack, "020");
    pick("FIRST LINE", "021");
    EXPECT_EQ(plugged(), "021=screen:2741");
    pick("PLUG INTO", "PL2303");
    pick("SETTING set", "corres");
    EXPECT_FALSE(setting("address").isVisible());
    EXPECT_EQ(plugged(), "2741=serial:/dev/ttyUSB1,set=corres");
}

TEST_F(PatchPanelAlone, OnlyASerialPortIsTestedAndTheOutcomeStays) {
    EXPECT_FALSE(find("LOOPBACK TEST").isEnabled());
    plugs.plugs.front().target = "serial:/dev/ttyUSB1";
    refresh();
    EXPECT_EQ(sent_by<view::TestJack>("LOOPBACK TEST").test, view::TestJack::Test::loopback);
    piece.show_event(view::PatchEvent(view::PatchOutcome{"020", "Nothing came back.", true}));
    piece.show_event(view::PatchEvent(view::PatchOutcome{"020", "Another piece's answer."}));
    refresh();
    EXPECT_EQ(label("PLUG OUTCOME"), "Nothing came back.");
}

TEST_F(PatchPanelAlone, AsksOnlyWhileItIsInSight) {
    ASSERT_TRUE(QTest::qWaitFor([&] { return !commands.empty(); }, 60'000));
    piece.hide();
    commands.clear();
    piece.room_reopened();
    QTest::qWait(50);
    EXPECT_TRUE(commands.empty());
}

TEST(Jacks, InARangeOnlyTheLineWithTheCallIsLit) {
    const UnitAddress first(0x040);
    const UnitAddress second(0x041);
    const auto jacks =
        jacks_of({{{first, {}, view::LineEntry::Service::free}, {second, {}, view::LineEntry::Service::in_use}}},
                 {{"040-041", {first, second}, "tcp:1", PlugState::connected}}, {});
    EXPECT_EQ(jack_named(jacks, "040")->light, Jack::Light::dark);
    EXPECT_EQ(jack_named(jacks, "041")->light, Jack::Light::on_line);
}

} // namespace
} // namespace glasshouse::panels
