// With GLASSHOUSE_SCREENSHOTS set, this leaves a picture of every piece at work: see docs/screenshots.sh.

#include "panels/guide/guide.hpp"
#include "panels/packs/pack_browser.hpp"
#include "panels/packs/pack_view.hpp"
#include "tests/app/desktop_fixture.hpp"
#include "tests/app/running_cli.hpp"

#include <QDockWidget>
#include <QTabWidget>
#include <fstream>

namespace glasshouse::app {
namespace {

QPalette dark_palette() {
    QPalette dark(QColor(0x3A3C40), QColor(0x2C2E31));
    dark.setColor(QPalette::Base, QColor(0x1D1E21));
    dark.setColor(QPalette::AlternateBase, QColor(0x26282B));
    dark.setColor(QPalette::Highlight, QColor(0x3D8FD6));
    dark.setColor(QPalette::PlaceholderText, QColor(0x9A9C9F));
    return dark;
}

/// The pack view alone and wide, open at a track of the users' library.
void picture_packs(panels::PackView& packs, const QString& file) {
    auto* dock = qobject_cast<QDockWidget*>(packs.parentWidget());
    dock->setFloating(true);
    dock->show();
    dock->resize(1500, 820);
    packs.select(UnitAddress(0x232));
    QTest::qWait(500);
    auto* browser = packs.findChild<panels::PackBrowser*>();
    browser->choose({"CRJE.LIB.GUEST"});
    browser->findChild<panels::PackTree*>()->expandAll();
    QTest::qWait(500);
    browser->choose({"CRJE.LIB.GUEST", "HELLO"});
    packs.findChild<QTabWidget*>("pack_pages")->setCurrentIndex(2);
    QTest::qWait(500);
    EXPECT_TRUE(packs.grab().save(file));
}

TEST_F(NewUser, VisitsEveryPieceOnALaptop) {
    if (qEnvironmentVariable("GLASSHOUSE_THEME") == "dark") {
        QApplication::setPalette(dark_palette());
    }
    const QSize size = qEnvironmentVariable("GLASSHOUSE_SCREEN") == "desk" ? QSize(1600, 1000) : QSize(1366, 740);
    window().resize(size);
    screenshot("power-off");
    choose_max_speed();
    click("DO IT ALL");
    expect_printed(terminal, "***CRJE LINE 020");
    type(terminal, {"EDIT HELLO", "LIST 40 80", "END", "SUBMIT HELLO"});
    expect_printed(console, "IEF404I HELLO ENDED");
    type(terminal, {"", "OUTPUT HELLO"});
    expect_printed(terminal, "COPIED BY A BATCH JOB");
    screenshot("room");

    const test::ScratchFolder files;
    std::ofstream(files / "deck.jcl")
        << "//LISTING  JOB 1,'THE CURATOR',MSGLEVEL=1\n"
        << "//PUNCH    EXEC PGM=IEBGENER\n//SYSPRINT DD SYSOUT=A\n//SYSIN    DD DUMMY\n"
        << "//SYSUT2   DD SYSOUT=B\n//SYSUT1   DD *\nDO NOT FOLD, SPINDLE OR MUTILATE\n/*\n";
    emit window().command(view::LoadDecks{{files / "deck.jcl"}});
    emit window().command(view::MountTape{UnitAddress(0x180), files / "scratch.tap", true, true});
    expect_printed(console, "IEF404I LISTING ENDED");
    emit window().command(view::PressKey{view::TypewriterModel::teletype, view::TypewriterKey::originate});
    emit window().command(view::TypeText{view::TypewriterModel::teletype, "\nhelp\n"});
    emit window().command(view::PatchCommand(view::PlugIn{"042-047", "telnet:" + std::to_string(test::free_port())}));
    emit window().command(view::PatchCommand(view::PlugIn{"021", "serial:" + (files / "ttyUSB0").string()}));

    for (const panels::Piece* piece : window().pieces()) {
        click(window().opener_of(*piece));
        if (piece->objectName() == "PUNCH 1130") {
            panels::RoomWindow::reveal(*piece); // it is a tab behind the reader
        }
        EXPECT_TRUE(QTest::qWaitFor([&] { return panels::RoomWindow::in_sight(*piece); }, patience_ms))
            << piece->objectName().toStdString();
        // The guide turns to the 1130 a moment after that has come into view, and would then cover the next piece.
        if (piece->objectName() == "CONSOLE 1130") {
            ASSERT_TRUE(
                QTest::qWaitFor([&] { return window().findChild<QWidget*>("DO IT ALL")->isVisible(); }, patience_ms));
        }
        EXPECT_EQ(window().size(), size) << piece->windowTitle().toStdString();
        screenshot(piece->parentWidget()->objectName().remove("DOCK ").toLower().replace(' ', '-'));
    }
    window().guide().do_it_all();
    EXPECT_TRUE(QTest::qWaitFor([&] { return window().guide().step().goal == panels::GuideStep::Goal::station_done; },
                                patience_ms));
    click("OPEN 1130");
    screenshot("1130-job");
    click("OPEN 2311 DISKS");
    window().packs().select(view::ibm1130_drive);
    screenshot("cartridge");
    click("OPEN PATCH PANEL");
    click("OPEN MONITOR");
    QTest::qWait(100);
    click("JACK 021");
    click("OPEN 2741");
    QTest::qWait(100);
    emit window().command(view::TypeText{terminal, "LISTLIB S\n"});
    expect_printed(terminal, "LISTLIB S");
    screenshot("patching");
    if (const QString folder = qEnvironmentVariable("GLASSHOUSE_SCREENSHOTS"); !folder.isEmpty()) {
        picture_packs(window().packs(), folder + "/packs-wide.png");
    }
}

} // namespace
} // namespace glasshouse::app
