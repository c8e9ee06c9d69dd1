#include "app/desktop/keeping/background_work.hpp"
#include "app/desktop/site_menu.hpp"
#include "engine/site/keeping/staged_site.hpp"
#include "engine/site/settings/settings.hpp"
#include "panels/packs/pack_view.hpp"
#include "tests/app/desktop_fixture.hpp"
#include "tests/app/running_cli.hpp"

#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QProgressDialog>
#include <QPushButton>
#include <algorithm>
#include <thread>

namespace glasshouse::app {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::Not;

class KeepingPacks : public NewUser {
protected:
    void menu(const QString& start) {
        for (const QMenu* each : window().findChildren<QMenu*>()) {
            for (QAction* action : each->actions()) {
                if (action->text().remove('&').startsWith(start)) {
                    action->trigger();
                    return;
                }
            }
        }
        throw std::runtime_error("no menu item " + start.toStdString());
    }

    void menu(const QString& start, const fs::path& file) {
        menu(start);
        choose_file(file);
    }

    void restore_on(unsigned unit, const fs::path& file) {
        Q_EMIT window().packs().restore_wanted(UnitAddress(unit));
        choose_file(file);
    }

    static std::string serial_for(unsigned unit) {
        std::string serial = site::read_settings(default_site()).packs.at(UnitAddress(unit));
        EXPECT_THROW(media::require_unlocked(site::pack_file(default_site(), serial)), InputError) << "not mounted";
        return serial;
    }

    template <class Dialog>
    Dialog& awaited(const char* name) {
        Dialog* found = nullptr;
        const auto shown = [&] {
            for (Dialog* each : window().findChildren<Dialog*>(name)) {
                found = each->isVisible() ? each : found;
            }
            return found != nullptr;
        };
        if (!QTest::qWaitFor(shown, patience_ms)) {
            throw std::runtime_error(std::string("no ") + name);
        }
        if (const QString folder = qEnvironmentVariable("GLASSHOUSE_SCREENSHOTS"); !folder.isEmpty()) {
            found->grab().save(folder + '/' + testing::UnitTest::GetInstance()->current_test_info()->name() + ' ' +
                               name + ".png");
        }
        return *found;
    }

    /// Presses a message box's button, and returns what the box said.
    std::string answer(const char* name, bool proceed = true) {
        auto& box = awaited<QMessageBox>(name);
        EXPECT_EQ(box.textFormat(), Qt::PlainText);
        std::string text = box.text().toStdString();
        auto* button = box.findChild<QPushButton*>("proceed");
        (button != nullptr && proceed ? button : box.button(proceed ? QMessageBox::Ok : QMessageBox::Cancel))->click();
        return text;
    }

    void choose_file(const fs::path& file) {
        auto& dialog = awaited<QFileDialog>("keeping file");
        dialog.findChild<QLineEdit*>("fileNameEdit")->setText(file.c_str());
        static_cast<QDialog&>(dialog).accept();
    }

    void choose_drive(const QString& start) {
        auto& dialog = awaited<QDialog>("keeping choice");
        auto* list = dialog.findChild<QListWidget*>();
        list->setCurrentItem(list->findItems(start, Qt::MatchStartsWith).value(0));
        dialog.accept();
    }

    void await_notice(const QString& start) {
        ASSERT_TRUE(QTest::qWaitFor(
            [&] {
                return std::ranges::any_of(window().findChildren<QLabel*>(),
                                           [&](const QLabel* each) { return each->text().contains(start); });
            },
            patience_ms));
    }

    static std::string cli(const QStringList& arguments) {
        test::Program program(arguments);
        EXPECT_EQ(program.status(), 0) << arguments.join(' ').toStdString();
        return program.readAll().toStdString();
    }

    fs::path new_pack(const QString& device, const QString& serial) const {
        fs::path file = scratch / (serial.toStdString() + ".ckd");
        cli({"pack", "new", file.c_str(), device, serial});
        return file;
    }

    void save_member(const QString& name) {
        type(terminal, {"EDIT " + name + " NEW", "A LINE", "", "SAVE", "END", "LISTDS " + name});
        ASSERT_TRUE(QTest::qWaitFor([&] { return paper(terminal).count(name) >= 3; }, patience_ms));
    }

    static std::string guest_library(const fs::path& pack) {
        return cli({"pack", "list", pack.c_str(), "CRJE.LIB.GUEST"});
    }

    test::ScratchFolder scratch;
};

TEST_F(KeepingPacks, TheCartridgeIsSavedAndRestoredAndItsPredecessorKept) {
    const fs::path own = default_site() / "packs" / "IBM1130.dsk";
    const std::string first = test::read_file(own);
    click("OPEN 2311 DISKS");
    window().packs().select(view::ibm1130_drive);
    const auto* words = window().findChild<QPlainTextEdit*>("cartridge_words");
    ASSERT_TRUE(QTest::qWaitFor([&] { return words->toPlainText().startsWith("  0  0000 0658"); }, patience_ms));
    EXPECT_EQ(words->toPlainText().count(QRegularExpression(" [0-9A-F]{4}")), 321);
    click("save_cartridge_button");
    choose_file(scratch / "first.dsk.zst");
    await_notice("Saved the cartridge");

    test::write_file(scratch / "short.dsk", first.substr(1));
    click("restore_cartridge_button");
    choose_file(scratch / "short.dsk");
    EXPECT_THAT(answer("keeping failure"), HasSubstr("cut short"));

    std::string second = first;
    second[2] = '\x77';
    test::write_file(scratch / "second.dsk", second);
    click("restore_cartridge_button");
    choose_file(scratch / "second.dsk");
    answer("keeping question");
    EXPECT_THAT(answer("keeping report"), HasSubstr("IBM1130.dsk.kept-1"));
    EXPECT_TRUE(QTest::qWaitFor([&] { return words->toPlainText().startsWith("  0  0000 0677"); }, patience_ms));
    EXPECT_TRUE(test::read_file(own.string() + ".kept-1") == first);

    cli({"pack", "restore", (scratch / "first.dsk.zst").c_str(), (scratch / "back.dsk").c_str()});
    cli({"pack", "save", (scratch / "back.dsk").c_str(), (scratch / "plain.dsk").c_str()});
    EXPECT_TRUE(test::read_file(scratch / "plain.dsk") == first);
    menu("Save the Whole Site", scratch / "all.site.tar.zst");
    await_notice("Saved the site");
    cli({"site", "restore", (scratch / "all.site.tar.zst").c_str(), (scratch / "copy").c_str()});
    EXPECT_TRUE(test::read_file(scratch / "copy" / "packs" / "IBM1130.dsk") == second);
}

TEST_F(KeepingPacks, APackInUseIsSavedAsItWasAndRestoredAfterAClosedown) {
    start_crje_and_log_on();
    save_member("EARLIER");
    menu("Save a Pack");
    choose_drive("232");
    choose_file(scratch / "library");
    window().activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window()));
    save_member("LATER");
    await_notice("Saved ");

    menu("Restore a Pack", scratch / "library.ckd.zst");
    EXPECT_THAT(answer("keeping question"), testing::AllOf(HasSubstr("LIB001 on 232"), HasSubstr("closes down")));
    EXPECT_THAT(answer("keeping report"), HasSubstr("LIB001.ckd.kept-1"));
    EXPECT_EQ(serial_for(0x232), "LIB001");
    quit();
    EXPECT_THAT(guest_library(default_site() / "packs/LIB001.ckd"),
                testing::AllOf(HasSubstr("EARLIER"), Not(HasSubstr("LATER"))));
    EXPECT_THAT(guest_library(default_site() / "packs/LIB001.ckd.kept-1"), HasSubstr("LATER"));
}

TEST_F(KeepingPacks, UnsavedWorkOutlivesTheRestoreOfItsLibrary) {
    const fs::path saved = scratch / "lib.ckd.zst";
    Q_EMIT window().packs().save_wanted(UnitAddress(0x232));
    choose_file(saved);
    ASSERT_TRUE(
        QTest::qWaitFor([&] { return fs::exists(saved) && !desktop().site_menu().keeping().busy(); }, patience_ms));
    window().activateWindow(); // no window manager gives the keyboard back after the dialog
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window()));
    ASSERT_NO_FATAL_FAILURE(start_crje_and_log_on());
    type(terminal, {"EDIT MINE NEW", "NOT SAVED"});
    expect_printed(terminal, "00000020");
    restore_on(0x232, saved);
    answer("keeping question");
    answer("keeping report");
    click("DO IT ALL");
    expect_printed(terminal, "DSNAME=ACTIVE");
    window().activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window()));
    type(terminal, {"EDIT ACTIVE", "LIST"});
    expect_printed(terminal, "LIST\n00000010 NOT SAVED");
}

TEST_F(KeepingPacks, TheDesktopOpensWithARuinedPackAndTheGuideGivesUp) {
    quit();
    test::write_file(site::pack_file(default_site(), "WORK14"), "ruined");
    open();
    await_notice("Drive 231 is empty");
    click("DO IT ALL");
    await_notice("It needs SYSRES on 230 and WORK14 on 231");
    EXPECT_TRUE(
        QTest::qWaitFor([&] { return window().findChild<QPushButton*>("DO THIS STEP")->isEnabled(); }, patience_ms));
}

TEST_F(KeepingPacks, AnIdlePackIsRestoredWhileUsersStayOn) {
    start_crje_and_log_on();
    const fs::path pack = new_pack("2311", "SPARE");
    menu("Restore a Pack", pack);
    choose_drive("192");
    EXPECT_THAT(answer("keeping question"), Not(HasSubstr("closes down")));
    answer("keeping report");
    EXPECT_EQ(serial_for(0x192), "SPARE");

    restore_on(0x192, pack);
    EXPECT_THAT(answer("keeping question"), Not(HasSubstr("closes down")));
    EXPECT_THAT(answer("keeping report"), HasSubstr("SPARE.ckd.kept-1"));
    EXPECT_EQ(serial_for(0x192), "SPARE");
    window().activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(&window()));
    save_member("STILLON");
}

TEST_F(KeepingPacks, TheWholeSiteGoesBackToASave) {
    menu("Save the Whole", scratch / "monday");
    await_notice("Saved ");
    restore_on(0x190, new_pack("2311", "SPARE"));
    EXPECT_THAT(answer("keeping question"), HasSubstr("takes WORK11 off"));
    answer("keeping report");
    EXPECT_EQ(serial_for(0x190), "SPARE");

    menu("Restore the Whole", scratch / "monday.site.tar.zst");
    answer("keeping question");
    EXPECT_THAT(answer("keeping report"), HasSubstr("kept-1"));
    EXPECT_EQ(serial_for(0x190), "WORK11");
    EXPECT_TRUE(fs::exists(default_site() / "kept-1/packs/SPARE.ckd"));
}

TEST_F(KeepingPacks, RefusalsAndSecondThoughtsChangeNothing) {
    test::write_file(scratch / "<b>.ckd", "a letter");
    menu("Restore a Pack", scratch / "<b>.ckd");
    EXPECT_THAT(answer("keeping failure"), HasSubstr("<b>.ckd: not a disk pack"));
    const fs::path pack = new_pack("2311", "WORK11");
    menu("Restore a Pack", new_pack("2311", "SYSRES"));
    EXPECT_THAT(answer("keeping failure"), HasSubstr("230 is not a 2311 drive"));
    Q_EMIT window().packs().save_wanted(UnitAddress(0x193));
    EXPECT_THAT(answer("keeping failure"), HasSubstr("no pack on 193"));
    menu("Save the Whole", default_site() / "packs/NEW.ckd");
    EXPECT_THAT(answer("keeping failure"), HasSubstr("a site's own files"));

    menu("Restore a Pack", pack);
    answer("keeping question", false);
    EXPECT_TRUE(QTest::qWaitFor([] { return std::distance(fs::directory_iterator(default_site() / "packs"), {}) == 5; },
                                patience_ms));
}

TEST_F(KeepingPacks, ClosingTheWindowFinishesASaveAndGivesUpARestore) {
    const fs::path saved = scratch / "last.site.tar.zst";
    menu("Save the Whole", saved);
    quit();
    EXPECT_NO_THROW(site::StagedSite(saved, scratch / "copy"));

    open();
    menu("Restore the Whole", saved);
    quit();
    EXPECT_FALSE(fs::exists(default_site() / "restore.partial"));
    EXPECT_FALSE(fs::exists(default_site() / "kept-1"));
}

TEST_F(KeepingPacks, TheWindowStaysOpenToSayThatASaveFailed) {
    menu("Save the Whole", default_site() / "packs/NEW.ckd");
    EXPECT_FALSE(window().close());
    EXPECT_THAT(answer("keeping failure"), HasSubstr("Could not save"));
}

TEST_F(KeepingPacks, LongWorkShowsItsProgressAndCanBeCancelled) {
    bool ended = false;
    const auto endless = [](const media::Progress& progress) {
        for (;;) {
            progress.reached(2, 5);
            std::this_thread::yield();
        }
    };
    BackgroundWork work(window(), "Saving SYSRES…", endless, [&ended] { ended = true; });
    ASSERT_TRUE(QTest::qWaitFor([this] { return window().findChild<QProgressDialog*>()->value() == 40; }, patience_ms));
    awaited<QProgressDialog>("keeping progress").findChild<QPushButton*>()->click();
    ASSERT_TRUE(QTest::qWaitFor([&ended] { return ended; }, patience_ms));
    EXPECT_THROW(work.wait(), media::Cancelled);
}

} // namespace
} // namespace glasshouse::app
