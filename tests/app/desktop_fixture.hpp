#pragma once

// The real window over the real engine, worked with clicks and keys.

#include "app/desktop/desktop.hpp"
#include "panels/paper/paper_view.hpp"
#include "panels/parts/lamps/lamp.hpp"
#include "panels/room/processor_piece.hpp"
#include "panels/typewriter/typewriter.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QAction>
#include <QScrollArea>
#include <QTest>
#include <gmock/gmock.h>

namespace glasshouse::app {

class NewUser : public testing::Test {
protected:
    static constexpr auto console = view::TypewriterModel::console;
    static constexpr auto terminal = view::TypewriterModel::ibm2741;
    static constexpr int patience_ms = 60'000;

    void SetUp() override {
        qputenv("XDG_DATA_HOME", data_.path().c_str());
        qputenv("XDG_CONFIG_HOME", data_.path().c_str());
        open();
    }

    void open() {
        desktop_.emplace(RunOptions{.site = default_site(), .speed = Speed::real});
        window().resize(1920, 1050);
        window().show();
        ASSERT_TRUE(QTest::qWaitForWindowActive(&window()));
    }

    void quit() {
        window().close();
        EXPECT_EQ(desktop_->close(), std::nullopt);
        desktop_.reset();
    }

    Desktop& desktop() { return *desktop_; }
    panels::RoomWindow& window() { return desktop_->window(); }

    void click(const QWidget* target) {
        ASSERT_NE(target, nullptr);
        if (auto* scroller = window().processor().findChild<QScrollArea*>(); scroller->isAncestorOf(target)) {
            const QPoint centre = target->mapTo(scroller->widget(), target->rect().center());
            scroller->ensureVisible(centre.x(), centre.y());
        }
        QTest::mouseClick(window().windowHandle(), Qt::LeftButton, {},
                          target->mapTo(&window(), target->rect().center()));
    }

    void click(const QString& name) { click(window().findChild<QWidget*>(name)); }

    void choose_max_speed() {
        const auto actions = window().findChildren<QAction*>();
        const auto found =
            std::ranges::find_if(actions, [](const QAction* each) { return each->text().remove('&').contains("Max"); });
        ASSERT_NE(found, actions.end());
        (*found)->trigger();
    }

    bool lamp_becomes(const QString& name, bool lit) {
        const auto* lamp = window().findChild<panels::Lamp*>(name + " LAMP");
        return QTest::qWaitFor([&] { return lit ? lamp->brightness() > 0.9 : lamp->brightness() < 0.1; }, patience_ms);
    }

    QString paper(view::TypewriterModel model) { return window().typewriter(model)->text(); }

    void expect_printed(view::TypewriterModel model, const QString& text) {
        ASSERT_TRUE(QTest::qWaitFor([&] { return paper(model).contains(text); }, patience_ms))
            << "no " << text.toStdString() << " in:\n"
            << paper(model).toStdString();
    }

    void type(view::TypewriterModel model, const QStringList& lines) {
        click(window().typewriter(model)->paper_view().viewport());
        for (const QString& line : lines) {
            QTest::keyClicks(QApplication::focusWidget(), line);
            QTest::keyClick(QApplication::focusWidget(), Qt::Key_Return);
        }
    }

    /// With GLASSHOUSE_SCREENSHOTS set to a folder, leaves a picture there.
    void screenshot(const QString& name) {
        if (const QString folder = qEnvironmentVariable("GLASSHOUSE_SCREENSHOTS"); !folder.isEmpty()) {
            QTest::qWait(300);
            window().grab().save(folder + '/' + name + ".png");
        }
    }

    void start_crje_and_log_on() {
        click("POWER ON");
        ASSERT_TRUE(lamp_becomes("MANUAL", true));
        click("LOAD");
        expect_printed(console, "IEA101I");
        choose_max_speed();
        type(console, {"S CRJE"});
        expect_printed(console, "IHK223I CRJE NOW ACTIVE");
        type(terminal, {"", "LOGON GUEST/GUEST"});
        expect_printed(terminal, "***CRJE LINE 020");
    }

private:
    test::ScratchFolder data_;
    std::optional<Desktop> desktop_;
};

} // namespace glasshouse::app
