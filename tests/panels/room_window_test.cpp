#include "panels/face/panel_view.hpp"
#include "panels/piece.hpp"
#include "tests/panels/room_fixture.hpp"

#include <QAbstractButton>
#include <QDockWidget>
#include <QLabel>
#include <QMimeData>
#include <QStatusBar>

namespace glasshouse::panels {
namespace {

TEST_F(RoomTest, TheTitleNamesTheSiteAndTheProgram) {
    EXPECT_EQ(window.windowTitle().toStdString(), "Museum — Glasshouse");
}

TEST_F(RoomTest, HelpOpensTheManual) {
    action("Manual").trigger();
    EXPECT_TRUE(find("MANUAL")->isVisible());
}

TEST_F(RoomTest, ANoticeIsPlainTextInTheStatusBar) {
    window.show_event(view::Notice{"<b>230</b> is not ready" + std::string(500, '.')});
    QCoreApplication::processEvents();
    const auto* label = window.statusBar()->findChild<QLabel*>("NOTICE");
    EXPECT_TRUE(label->text().startsWith("<b>230</b> is not ready"));
    EXPECT_EQ(label->textFormat(), Qt::PlainText);
    EXPECT_EQ(window.width(), 1366);
}

TEST_F(RoomTest, SpeedStartsRealAndOnlyTheMenuSendsIt) {
    EXPECT_TRUE(action("Real Speed").isChecked());
    window.set_speed(Speed::max);
    EXPECT_TRUE(action("Maximum Speed").isChecked());
    EXPECT_TRUE(commands.empty());
    action("Real Speed").trigger();
    EXPECT_EQ(last<view::SetSpeed>().speed, Speed::real);
}

TEST_F(RoomTest, ControlsAndPaperAreAllInViewOnALaptopAndOnADesk) {
    for (const QSize size : {QSize(1366, 700), QSize(1920, 1040)}) {
        window.resize(size);
        QCoreApplication::processEvents();
        EXPECT_EQ(window.size(), size);
        for (const char* name :
             {"POWER ON", "LOAD", "STOP", "DATA KEY 0", "SDR 31 LAMP", "EOB", "ATTN", "OPEN TELETYPE", "DO IT ALL"}) {
            const QRect solid = find(name)->rect().adjusted(0, 4, 0, -4); // its shadow may be cut
            EXPECT_TRUE(find(name)->visibleRegion().boundingRect().contains(solid)) << name;
        }
        EXPECT_GE(window.findChild<PanelView*>()->scale(), 0.62);
        EXPECT_GE(paper(terminal).width(), 640);
        EXPECT_GE(std::min(paper(terminal).height(), paper(console).height()), 140);
    }
}

TEST_F(RoomTest, ADividerMovedByHandStaysPut) {
    const QPoint divider(find("DOCK 2741")->x() - 2, 200);
    const int before = find("DOCK 2741")->width();
    QTest::mousePress(window.windowHandle(), Qt::LeftButton, {}, divider);
    QTest::mouseMove(window.windowHandle(), divider - QPoint(150, 0));
    ASSERT_TRUE(QTest::qWaitFor([&] { return find("DOCK 2741")->width() == before + 150; }, 60'000));
    QTest::mouseRelease(window.windowHandle(), Qt::LeftButton, {}, divider - QPoint(150, 0));
    window.resize(1400, 740);
    QCoreApplication::processEvents();
    EXPECT_GE(find("DOCK 2741")->width(), before + 150);
}

TEST_F(RoomTest, ZoomAndFullScreenComeAndGo) {
    const int width = window.panel().width();
    QTest::keyClick(window.windowHandle(), Qt::Key_Equal, Qt::ControlModifier);
    EXPECT_GT(window.panel().width(), width);
    action("Whole Panel").trigger();
    EXPECT_LT(window.panel().width(), width);
    QTest::keyClick(window.windowHandle(), Qt::Key_0, Qt::ControlModifier);
    EXPECT_EQ(window.panel().width(), width);
    QTest::keyClick(window.windowHandle(), Qt::Key_F11);
    EXPECT_TRUE(window.isFullScreen());
    action("Full Screen").trigger();
    EXPECT_FALSE(window.isFullScreen());
}

TEST_F(RoomTest, ATypewriterWorksPulledOutAndComesBackWhenClosed) {
    auto* dock = find<QDockWidget>("DOCK 2741");
    dock->setFloating(true);
    QTest::keyClicks(&paper(terminal), "A");
    EXPECT_EQ(typed_on(terminal), "A");
    dock->close();
    window.show_event(view::Printed{terminal, "KEPT"});
    action("2741 terminal").trigger();
    EXPECT_TRUE(paper(terminal).isVisible());
    EXPECT_EQ(window.typewriter(terminal)->text().toStdString(), "KEPT");
}

TEST_F(RoomTest, EveryPieceOpensFromTheRoom) {
    for (const Piece* piece : window.pieces()) {
        click(window.opener_of(*piece)->objectName());
        if (piece->objectName() == "PUNCH 1130") {
            EXPECT_FALSE(piece->parentWidget()->isHidden());
            RoomWindow::reveal(*piece); // it is a tab behind the reader
        }
        EXPECT_TRUE(QTest::qWaitFor([&] { return RoomWindow::in_sight(*piece); }, 60'000))
            << piece->windowTitle().toStdString();
        EXPECT_EQ(window.size(), QSize(1366, 740)) << piece->windowTitle().toStdString();
    }
}

TEST_F(RoomTest, LinesAndThePatchPanelLeadToEachOther) {
    for (const auto& [button, dock] :
         {std::pair("OPEN LINES", "DOCK LINES"), std::pair("GO TO PATCH PANEL", "DOCK PATCH PANEL"),
          std::pair("GO TO MONITOR", "DOCK LINE MONITOR"), std::pair("GO TO LINES", "DOCK LINES")}) {
        find<QAbstractButton>(button)->click();
        const QWidget* opened = find(dock);
        EXPECT_TRUE(QTest::qWaitFor([&] { return RoomWindow::in_sight(*opened); }, 60'000)) << button;
    }
}

TEST_F(RoomTest, The2740And1050HaveTheirOwnKeysAndNameTheirLines) {
    using enum view::TypewriterModel;
    window.show_snapshot({.typewriters = {{ibm2740, UnitAddress(0x022)}, {ibm1050}}});
    EXPECT_EQ(find("DOCK 2740")->windowTitle(), "2740 terminal on line 022");
    EXPECT_EQ(find("DOCK 1050")->windowTitle(), "1050 terminal");
    for (const auto& [model, name, key] : {std::tuple(ibm2740, "BID", view::TypewriterKey::bid),
                                           std::tuple(ibm1050, "REQUEST", view::TypewriterKey::request)}) {
        window.typewriter(model)->findChild<QAbstractButton*>(name)->click();
        EXPECT_EQ(last<view::PressKey>().key, key);
        window.typewriter(model)->findChild<QAbstractButton*>("RETURN")->click();
        EXPECT_EQ(typed_on(model), "\n");
    }
}

TEST_F(RoomTest, ADeckDroppedOnTheReaderInTheRoomIsLoaded) {
    QMimeData files;
    files.setUrls({QUrl::fromLocalFile("/decks/payroll.jcl")});
    QDragEnterEvent enter({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QApplication::sendEvent(find("OPEN READER"), &enter);
    QDropEvent drop({5, 5}, Qt::CopyAction, &files, Qt::LeftButton, {});
    QApplication::sendEvent(find("OPEN READER"), &drop);
    EXPECT_EQ(std::get<view::LoadDecks>(last<view::UnitRecordCommand>()).files.at(0), "/decks/payroll.jcl");
}

TEST_F(RoomTest, ADamagedLayoutLeavesTheUsualOne) {
    window.restore_layout(window.save_layout().left(90));
    window.restore_layout("nonsense");
    EXPECT_TRUE(RoomWindow::in_sight(paper(terminal)));
}

TEST_F(RoomTest, F1TogglesTheGuideAndQuitCloses) {
    QTest::keyClick(window.windowHandle(), Qt::Key_F1);
    EXPECT_FALSE(find("DO IT ALL")->isVisible());
    QTest::keyClick(window.windowHandle(), Qt::Key_F1);
    EXPECT_TRUE(find("DO IT ALL")->isVisible());
    action("Quit").trigger();
    EXPECT_FALSE(window.isVisible());
}

} // namespace
} // namespace glasshouse::panels
