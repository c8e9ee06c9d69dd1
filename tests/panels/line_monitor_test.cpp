#include "panels/patching/line_monitor.hpp"
#include "panels/patching/traffic_log.hpp"
#include "tests/panels/piece_fixture.hpp"

#include <QClipboard>

namespace glasshouse::panels {
namespace {

class LineMonitorAlone : public testing::Test, protected Bench<LineMonitor> {
protected:
    void SetUp() override { ASSERT_TRUE(comes_to_watch("020")); }

    bool comes_to_watch(const std::string& jack) {
        return QTest::qWaitFor(
            [&] {
                const auto* order =
                    commands.empty() ? nullptr
                                     : std::get_if<view::WatchJack>(std::get_if<view::PatchCommand>(&commands.back()));
                return order != nullptr && order->jack == jack;
            },
            60'000);
    }

    void pass(bool from_terminal, std::string_view text, const std::string& meaning = {}) {
        view::LineTraffic traffic{"020"};
        for (const char each : text) {
            traffic.entries.push_back({Time(std::chrono::milliseconds(1500)), from_terminal, static_cast<Byte>(each),
                                       meaning.empty() ? std::string(1, each) : meaning});
        }
        piece.show_event(view::PatchEvent(traffic));
    }

    QStringList rows() const {
        QStringList all = find<QPlainTextEdit>("TRAFFIC").toPlainText().split('\n');
        std::ranges::transform(all, all.begin(), [](const QString& row) { return row.simplified(); });
        return all;
    }
};

TEST_F(LineMonitorAlone, GathersTextAndRepeatedControls) {
    pass(true, "<b");
    pass(true, " ", "space");
    pass(true, ">");
    pass(false, "^^^", "idle");
    pass(false, "A");
    EXPECT_EQ(rows(), QStringList({"1.500 terminal “<b >” 3C 62 20 3E", "1.500 computer idle ×3 5E 5E 5E",
                                   "1.500 computer “A” 41"}));
}

TEST_F(LineMonitorAlone, AFloodIsBoundedAndAPauseIsOwnedUpTo) {
    pass(false, std::string(std::size_t{17} * TrafficLog::most_rows, 'X'));
    EXPECT_EQ(rows().size(), TrafficLog::most_rows);
    click("CLEAR TRAFFIC BUTTON");
    click("PAUSE TRAFFIC BUTTON");
    pass(true, "ABC");
    click("PAUSE TRAFFIC BUTTON");
    EXPECT_EQ(rows(), QStringList{"3 passed during the pause."});
}

TEST_F(LineMonitorAlone, CopiesSavesAndRecords) {
    pass(true, "HELLO");
    trigger("COPY TRAFFIC");
    EXPECT_TRUE(QApplication::clipboard()->text().contains("HELLO"));
    piece.save_to(path("kept.txt"));
    EXPECT_THAT(test::read_file(folder / "kept.txt"), testing::HasSubstr("HELLO"));
    piece.save_to(path("no/such.txt"));
    EXPECT_TRUE(piece.refusal().contains("cannot be written"));

    piece.record_to(path("line.txt"));
    EXPECT_EQ(std::get<view::RecordJack>(last<view::PatchCommand>()).file, (folder / "line.txt").string());
    EXPECT_FALSE(find<QAction>("RECORD TRAFFIC").isChecked());
    piece.show_event(view::PatchEvent(view::PlugList{.recorded_jacks = {"020"}}));
    trigger("RECORD TRAFFIC");
    EXPECT_EQ(std::get<view::RecordJack>(last<view::PatchCommand>()).file, "");
}

TEST_F(LineMonitorAlone, LampsShowTheSignalsOrSayThatThereAreNone) {
    piece.show_event(view::PatchEvent(view::LineTraffic{.jack = "020", .lamps = {.wired = true, .cts = true}}));
    EXPECT_TRUE(lit("CTS"));
    EXPECT_FALSE(lit("DCD"));
    EXPECT_FALSE(find("MODEM CAPTION").isVisible());
    pass(true, "A");
    EXPECT_TRUE(find("MODEM CAPTION").isVisible());
    EXPECT_FALSE(find<Lamp>("RECEIVE LAMP").settled());
    EXPECT_TRUE(find<Lamp>("TRANSMIT LAMP").settled());
}

TEST_F(LineMonitorAlone, FollowsATerminalToItsLineAndRestsWhileHidden) {
    piece.choose("2741");
    EXPECT_TRUE(comes_to_watch("2741"));
    piece.show_snapshot({.typewriters = {{view::TypewriterModel::ibm2741, UnitAddress(0x021)}}});
    EXPECT_TRUE(comes_to_watch("021"));
    piece.hide();
    EXPECT_TRUE(comes_to_watch(""));
}

} // namespace
} // namespace glasshouse::panels
