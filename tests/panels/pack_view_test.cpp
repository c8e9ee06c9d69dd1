// The pack view alone, with the test in the room's place.

#include "tests/panels/pack_view_fixture.hpp"

#include <QAbstractButton>
#include <QInputDialog>
#include <QLabel>
#include <QPlainTextEdit>

namespace glasshouse::panels {
namespace {

using Kind = view::PackArea::Kind;
using testing::HasSubstr;

class PackViewAlone : public PackViewFixture {
protected:
    static constexpr UnitAddress unit{0x190};

    void SetUp() override {
        QObject::connect(&piece, &Piece::command,
                         [this](const view::Command& each) { sent.push_back(std::get<view::DiskCommand>(each)); });
        PackViewFixture::SetUp();
        show();
        answer(view::PackContents{unit,
                                  "ONE.ckd",
                                  {{"VTOC", Kind::vtoc, {{1, 9}}, 9, 9},
                                   {"MY.LIB", Kind::library, {{20, 40}}, 40, 10},
                                   {"MY.SEQ", Kind::sequential, {{100, 20}}, 20, 20}}});
    }

    void show() { piece.show_snapshot({.drives = {drive, {UnitAddress(0x191), "2311"}}}); }
    void answer(const view::DiskEvent& event) { piece.show_event(event); }

    template <class Command>
    Command last() const {
        return std::get<Command>(sent.at(sent.size() - 1));
    }

    QColor colour_of(unsigned track) const {
        return map().grab().toImage().pixelColor((map().cell(track).center() * map().devicePixelRatioF()).toPoint());
    }

    view::DriveState drive{unit, "2311", true, "ONE", false, true, false, 200, 10};
    std::vector<view::DiskCommand> sent;
};

TEST_F(PackViewAlone, AFileBecomesWhatItIsDroppedOn) {
    ASSERT_TRUE(drop("prog.jcl", "", row_of({"MY.LIB"})));
    EXPECT_EQ(last<view::ImportText>().name, "MY.LIB(PROG)");
    EXPECT_EQ(last<view::ImportText>().file, files / "prog.jcl");
    ASSERT_TRUE(drop("two.txt", "", cell_of(45)));
    EXPECT_EQ(last<view::ImportText>().name, "MY.LIB(TWO)");
    ASSERT_TRUE(drop("new.data.txt", "", cell_of(1505)));
    EXPECT_EQ(last<view::ImportText>().name, "NEW.DATA");
    ASSERT_TRUE(drop("any name.txt", "", row_of({"MY.SEQ"})));
    EXPECT_EQ(last<view::ImportText>().name, "MY.SEQ");
    EXPECT_FALSE(last<view::ImportText>().replace);
    ASSERT_TRUE(drop("other.ckd", "", cell_of(45)));
    EXPECT_EQ(last<view::MountPack>().file, files / "other.ckd");

    QMimeData link;
    link.setUrls({QUrl("mailto:nobody")});
    EXPECT_FALSE(drop(link, cell_of(45)));
}

TEST_F(PackViewAlone, AsksForANameRatherThanCuttingOne) {
    sent.clear();
    ASSERT_TRUE(drop("1st long_name.txt", "", row_of({"MY.LIB"})));
    EXPECT_TRUE(sent.empty());
    auto& dialog = find<QInputDialog>("pack_name_dialog");
    EXPECT_EQ(dialog.textValue(), "STLONGNA");
    dialog.setTextValue("FIRST");
    dialog.accept();
    EXPECT_EQ(last<view::ImportText>().name, "MY.LIB(FIRST)");
}

TEST_F(PackViewAlone, ADragCarriesTheTextOnceItHasCome) {
    click(row_of({"MY.SEQ"}));
    EXPECT_EQ(last<view::ReadText>().name, "MY.SEQ");
    EXPECT_EQ(browser().drag_data(), nullptr);
    answer(view::TextContents{unit, "MY.SEQ", "<b>A</b>\n"});
    EXPECT_EQ(find<QPlainTextEdit>("pack_text").toPlainText(), "<b>A</b>\n");
    const std::unique_ptr<QMimeData> carried(browser().drag_data());
    ASSERT_NE(carried, nullptr);
    EXPECT_EQ(carried->urls().at(0).fileName(), "MY.SEQ.txt");
    EXPECT_EQ(test::read_file(carried->urls().at(0).toLocalFile().toStdString()), "<b>A</b>\n");
}

TEST_F(PackViewAlone, TheMouseStartsADragWhichWarnsOfBytesThatAreNotText) {
    const QPoint row = row_of({"MY.SEQ"});
    QTest::mousePress(piece.windowHandle(), Qt::LeftButton, {}, row);
    answer(view::TextContents{unit, "MY.SEQ", "A B\n", 1});
    QTest::mouseMove(piece.windowHandle(), row + QPoint(3, 0));
    QTest::mouseMove(piece.windowHandle(), row + QPoint(40, 0));
    QTest::mouseRelease(piece.windowHandle(), Qt::LeftButton, {}, row + QPoint(40, 0));
    EXPECT_THAT(find<QLabel>("pack_message").text().toStdString(), HasSubstr("not text become blanks"));
}

TEST_F(PackViewAlone, TheMapZoomsAndFollowsTheCursor) {
    const qreal small = map().cell(0).width();
    QTest::keyClick(&map(), Qt::Key_Plus);
    QTest::keyClick(&map(), Qt::Key_Plus);
    EXPECT_GT(map().cell(0).width(), 3 * small);
    QTest::keyClick(&map(), Qt::Key_End);
    click(cell_of(1983));
    EXPECT_EQ(last<view::ReadTrack>().track, 1983U);
}

TEST_F(PackViewAlone, AnExportThatFailsSaysWhy) {
    click(row_of({"MY.SEQ"}));
    piece.export_to((files / "no folder/out.txt").c_str());
    answer(view::TextContents{unit, "MY.SEQ", "A\n"});
    EXPECT_THAT(find<QLabel>("pack_message").text().toStdString(), HasSubstr("no folder/out.txt: "));
}

TEST_F(PackViewAlone, TheMapLeadsToARecordOnAPackOfAnyShape) {
    drive.cylinders = 203;
    drive.heads = 2;
    show();
    click(cell_of(405));
    EXPECT_EQ(last<view::ReadTrack>().track, 405U);
    QTest::keyClick(&map(), Qt::Key_Left);
    EXPECT_EQ(last<view::ReadTrack>().track, 403U);
    answer(view::TrackContents{unit, 403, Bytes(5), {{"00C9 0001 01", 1, Bytes(8), {0xD2}, {0xC8, 0xC9, 0x00}}}});
    EXPECT_THAT(find<QLabel>("track_caption").text().toStdString(), HasSubstr("Cylinder 201, head 1"));
    EXPECT_THAT(find<QPlainTextEdit>("record_dump").toPlainText().toStdString(),
                testing::ContainsRegex("Key\n0000  D2 +K\nData\n0000  C8C900 +HI\\.\n"));
}

TEST_F(PackViewAlone, VisitsFlashAndFade) {
    const QColor plain = colour_of(1505);
    EXPECT_NE(colour_of(25), plain);
    EXPECT_NE(colour_of(25), colour_of(45));
    drive.visits = {{1505, true}};
    show();
    EXPECT_GT(colour_of(1505).red(), 200);
    EXPECT_TRUE(QTest::qWaitFor([&] { return colour_of(1505) == plain; }, 60'000));
}

TEST_F(PackViewAlone, AsksNothingWhileHiddenAndCatchesUpWhenShown) {
    sent.clear();
    piece.hide();
    ++drive.changes;
    show();
    QTest::qWait(200);
    EXPECT_TRUE(sent.empty());
    piece.show();
    ASSERT_TRUE(QTest::qWaitFor([&] { return !sent.empty(); }, 60'000));
    EXPECT_EQ(last<view::ReadPack>().unit, unit);
}

TEST_F(PackViewAlone, SwitchesAskAndFollowTheDrive) {
    click("read_only");
    EXPECT_TRUE(last<view::ProtectPack>().protect);
    EXPECT_FALSE(find<QAction>("protect_pack").isChecked());
    drive.write_protected = true;
    show();
    EXPECT_TRUE(find<QAction>("protect_pack").isChecked());
    EXPECT_FALSE(find<QAction>("import_text").isEnabled());
    click("start_stop");
    EXPECT_EQ(last<view::UnmountPack>().unit, unit);

    std::vector<UnitAddress> wanted;
    QObject::connect(&piece, &PackView::save_wanted, [&](UnitAddress each) { wanted.push_back(each); });
    QObject::connect(&piece, &PackView::restore_wanted, [&](UnitAddress each) { wanted.push_back(each); });
    click("save_pack_button");
    click("drive_191");
    click("save_pack_button");
    click("restore_pack_button");
    EXPECT_THAT(wanted, testing::ElementsAre(unit, UnitAddress(0x191)));
    EXPECT_EQ(tree().topLevelItemCount(), 0);
}

TEST_F(PackViewAlone, FitsASmallDockAndStartsWithTheFocusWhereItDoesNoHarm) {
    EXPECT_TRUE(browser().isAncestorOf(QApplication::focusWidget()));
    EXPECT_LE(piece.minimumSizeHint().width(), 400);
    EXPECT_LE(piece.minimumSizeHint().height(), 240);
}

} // namespace
} // namespace glasshouse::panels
