#include "app/desktop/site_menu.hpp"
#include "engine/site/settings/settings.hpp"
#include "tests/app/desktop_fixture.hpp"

#include <QComboBox>
#include <QDockWidget>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QSpinBox>
#include <QTreeWidget>

namespace glasshouse::app {
namespace {

class Curator : public NewUser {
protected:
    template <class Kind>
    Kind& find(const char* name) {
        return *window().findChild<Kind*>(name);
    }

    bool cell_becomes(const char* table, int row, int column, const QString& text) {
        return QTest::qWaitFor(
            [&] {
                const QTreeWidgetItem* item = find<QTreeWidget>(table).topLevelItem(row);
                return item != nullptr && item->text(column) == text;
            },
            patience_ms);
    }

    void enter_user(const QString& userid, const QString& password, const QString& outcome) {
        find<QLineEdit>("USERID").setText(userid);
        find<QLineEdit>("PASSWORD").setText(password);
        click("SAVE USER");
        EXPECT_TRUE(QTest::qWaitFor([&] { return find<QLabel>("USER OUTCOME").text().contains(outcome); }, patience_ms))
            << find<QLabel>("USER OUTCOME").text().toStdString();
    }

    void agree() {
        const auto* box = window().findChild<QMessageBox*>();
        ASSERT_NE(box, nullptr);
        for (QAbstractButton* button : box->buttons()) {
            if (box->buttonRole(button) != QMessageBox::RejectRole) {
                button->click();
            }
        }
    }
};

TEST_F(Curator, AddsAUserWithThePowerOffAndChangesThePasswordWhileCrjeRuns) {
    click("OPEN USERS");
    ASSERT_TRUE(cell_becomes("USERS", 0, 0, "GUEST"));
    enter_user("<b>", "X", "A userid is 1 to 8");
    enter_user("ann", "apple", "ANN can log on");
    EXPECT_TRUE(cell_becomes("USERS", 0, 1, "LIB001"));

    click("OPEN MODEL 50");
    ASSERT_NO_FATAL_FAILURE(start_crje_and_log_on());
    click("OPEN USERS");
    EXPECT_TRUE(cell_becomes("USERS", 1, 2, "020"));
    enter_user("ANN", "PEAR", "ANN has the new password");
    type(terminal, {"LOGOFF", "", "LOGON ANN/PEAR"});
    EXPECT_TRUE(cell_becomes("USERS", 0, 2, "020"));

    find<QLineEdit>("USERID").setText("GUEST");
    click("REMOVE USER");
    agree();
    EXPECT_TRUE(QTest::qWaitFor([&] { return find<QTreeWidget>("USERS").topLevelItemCount() == 1; }, patience_ms));
}

TEST_F(Curator, SwitchesALineOffAndRewiresTheLinesAfterAClosedown) {
    ASSERT_NO_FATAL_FAILURE(start_crje_and_log_on());
    click("OPEN LINES");
    ASSERT_TRUE(cell_becomes("LINES", 0, 2, "GUEST"));
    auto& table = find<QTreeWidget>("LINES");
    table.setCurrentItem(table.topLevelItem(1));
    click("SWITCH LINE");
    ASSERT_TRUE(cell_becomes("LINES", 1, 2, "switched off"));

    QTest::keyClick(&find<QComboBox>("LINE TYPE"), Qt::Key_Down);
    find<QSpinBox>("DIAL LINES").setValue(2);
    click("APPLY LINES");
    agree();
    ASSERT_TRUE(QTest::qWaitFor([&] { return table.topLevelItemCount() == 12; }, patience_ms));
    EXPECT_TRUE(cell_becomes("LINES", 1, 1, "2740, Correspondence"));
    EXPECT_TRUE(paper(console).contains("IHK"));
    EXPECT_EQ(site::read_settings(default_site()).dial_lines, 2U);
}

TEST_F(Curator, MovesToANewSiteAndStaysWhenAFolderIsNoSite) {
    const test::ScratchFolder elsewhere;
    desktop().site_menu().new_site(elsewhere / "Museum");
    EXPECT_TRUE(window().windowTitle().startsWith("Museum"));
    desktop().site_menu().open_site(elsewhere.path());
    EXPECT_TRUE(window().findChild<QMessageBox*>()->text().contains("is not a site"));
    EXPECT_EQ(desktop().site(), elsewhere / "Museum");
}

TEST_F(Curator, FindsThePiecesWhereTheyWereLeft) {
    click("OPEN PRINTER");
    find<QDockWidget>("DOCK PRINTER").setFloating(true);
    find<QDockWidget>("DOCK 1052").close();
    click("CLOSE GUIDE");
    quit();
    open();
    EXPECT_TRUE(find<QDockWidget>("DOCK PRINTER").isFloating());
    EXPECT_TRUE(find<QDockWidget>("DOCK PRINTER").isVisible());
    EXPECT_FALSE(find<QDockWidget>("DOCK 1052").isVisible());
    EXPECT_FALSE(find<QWidget>("DO IT ALL").isVisible());
    window().reset_layout();
    EXPECT_TRUE(find<QDockWidget>("DOCK 1052").isVisible());
    EXPECT_FALSE(find<QDockWidget>("DOCK PRINTER").isFloating());
}

} // namespace
} // namespace glasshouse::app
