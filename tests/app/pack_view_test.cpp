// The pack view over a real room, with our system running.

#include "engine/site/generation/new_site.hpp"
#include "engine/site/room.hpp"
#include "engine/site/settings/settings.hpp"
#include "panels/packs/library_strip.hpp"
#include "tests/panels/pack_view_fixture.hpp"

#include <QAbstractButton>
#include <QInputDialog>
#include <QLabel>
#include <QMenu>
#include <QPlainTextEdit>

namespace glasshouse::panels {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

class PackViewInRoom : public PackViewFixture {
protected:
    static inline const std::string library = "CRJE.LIB.GUEST";

    void SetUp() override {
        const DateTime morning = Date(1970y / 6 / 15) + 9h;
        site::create_site(files / "site", {}, morning);
        room.emplace(files / "site", site::RoomOptions{.start = morning, .start_subsystems = true, .on_screen = true});
        room->power_on_and_load(site::system_drive);
        QObject::connect(&piece, &Piece::command, [this](const view::Command& each) { room->apply(each); });
        PackViewFixture::SetUp();
        ASSERT_TRUE(comes([&] { return room->system_idle() && tree().item_of({library}) != nullptr; }));
    }

    /// Runs the room and shows its frames until `done` holds.
    bool comes(const std::function<bool()>& done) {
        return QTest::qWaitFor(
            [&] {
                room->run_until([&] { return room->clock().idle_for() != Duration::zero(); }, 1s);
                piece.show_snapshot(room->take_snapshot());
                for (const view::Event& event : room->take_events()) {
                    piece.show_event(event);
                }
                return done();
            },
            60'000);
    }

    bool is_told(const QString& words) {
        return comes([&] { return find<QLabel>("pack_message").text().contains(words); });
    }

    void open_member(const std::string& name) {
        tree().item_of({library})->setExpanded(true);
        ASSERT_TRUE(comes([&] { return tree().item_of({library, name}) != nullptr; }));
        click(row_of({library, name}));
    }

    QString listing() const { return find<QPlainTextEdit>("pack_text").toPlainText(); }

    std::optional<site::Room> room;
};

TEST_F(PackViewInRoom, TextGoesInAndComesOutAgain) {
    ASSERT_TRUE(drop("note.txt", "ONE ¢\n", row_of({library})));
    open_member("NOTE");
    ASSERT_TRUE(comes([&] { return listing() == "ONE ¢\n"; }));

    ASSERT_TRUE(drop("note.txt", "TWO\n", row_of({library})));
    ASSERT_TRUE(comes([&] { return piece.findChild<QWidget*>("replace_question") != nullptr; }));
    EXPECT_EQ(listing(), "ONE ¢\n");
    find<QAbstractButton>("replace").click();
    ASSERT_TRUE(comes([&] { return listing() == "TWO\n"; }));

    const std::unique_ptr<QMimeData> carried(browser().drag_data());
    EXPECT_EQ(test::read_file(carried->urls().at(0).toLocalFile().toStdString()), "TWO\n");
    piece.export_to((files / "out.txt").c_str());
    ASSERT_TRUE(is_told("is written"));
    EXPECT_EQ(test::read_file(files / "out.txt"), "TWO\n");

    ASSERT_TRUE(drop("wide.txt", std::string(81, 'X'), row_of({library})));
    EXPECT_TRUE(is_told("wide.txt: line 1, column 81"));
}

TEST_F(PackViewInRoom, GoesDownFromTheVtocToItsBytes) {
    click(row_of({"VTOC"}));
    auto& vtoc = find<QTreeWidget>("vtoc_page");
    ASSERT_TRUE(comes([&] { return vtoc.topLevelItemCount() == 3; }));
    EXPECT_EQ(vtoc.topLevelItem(2)->text(0), "Format 1: CRJE.LIB.GUEST");
    vtoc.setCurrentItem(vtoc.topLevelItem(2)->child(0));
    QTest::keyClick(&vtoc, Qt::Key_Return);
    auto& dump = find<QPlainTextEdit>("record_dump");
    ASSERT_TRUE(comes([&] { return dump.toPlainText().contains("CRJE.LIB"); }));
    EXPECT_TRUE(dump.isVisible());
    EXPECT_THAT(dump.toPlainText().toStdString(), HasSubstr("CCHHR 0000 0001 03"));
    EXPECT_THAT(dump.toPlainText().toStdString(), HasSubstr("C3D9D1C5 4BD3C9C2"));
}

TEST_F(PackViewInRoom, CondensingShowsInTheLibrarysPicture) {
    test::write_file(files / "big.txt", std::string(700, '\n'));
    piece.hide();
    for (int copy = 0; copy < 2; ++copy) {
        room->apply(
            view::DiskCommand(view::ImportText{site::first_library_drive, library + "(BIG)", files / "big.txt", true}));
    }
    ASSERT_TRUE(is_told("BIG"));
    ASSERT_TRUE(comes([] { return true; }));
    piece.show();
    browser().choose({library});
    auto& strip = find<LibraryStrip>("library_strip");
    const auto is_big_at = [&](double track) {
        const QPointF place = strip.boxes({track, track + 1}).at(0).bottomRight() - QPointF(6, 2);
        return strip.grab().toImage().pixelColor((place * strip.devicePixelRatioF()).toPoint()) ==
               strip.colour_of("BIG");
    };
    ASSERT_TRUE(comes([&] { return strip.isVisible() && is_big_at(18) && !is_big_at(6); }));
    find<QAction>("condense_library").trigger();
    EXPECT_TRUE(comes([&] { return is_big_at(6) && !is_big_at(18); }));
}

TEST_F(PackViewInRoom, MakesUnmountsAndMountsAPack) {
    click("unmount_pack_button");
    ASSERT_TRUE(is_told("LIB001 on 232 cannot be unmounted now"));
    click("drive_191");
    click("new_pack_button");
    find<QInputDialog>("pack_name_dialog").accept();
    ASSERT_TRUE(comes([&] { return tree().item_of({"VTOC"}) != nullptr; }));
    EXPECT_EQ(find("drive_191").accessibleName(), "2311 at 191, VOL191");

    click("unmount_pack_button");
    ASSERT_TRUE(comes([&] { return tree().topLevelItemCount() == 0; }));
    click("drive_193");
    click("start_stop");
    ASSERT_TRUE(comes([&] { return piece.findChild<QMenu*>("pack_shelf") != nullptr; }));
    find<QMenu>("pack_shelf").actions().at(0)->trigger();
    EXPECT_TRUE(is_told("VOL191 is mounted on 193"));
}

} // namespace
} // namespace glasshouse::panels
