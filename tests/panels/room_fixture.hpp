#pragma once

#include "panels/model50_panel.hpp"
#include "panels/paper/paper_view.hpp"
#include "panels/room/room_window.hpp"
#include "panels/typewriter/typewriter.hpp"

#include <QAction>
#include <QTest>
#include <gtest/gtest.h>

#include <stdexcept>

namespace glasshouse::panels {

/// A room's window on a laptop's screen, and the commands that it has sent.
class RoomTest : public testing::Test {
protected:
    static constexpr auto console = view::TypewriterModel::console;
    static constexpr auto terminal = view::TypewriterModel::ibm2741;

    void SetUp() override {
        QObject::connect(&window, &RoomWindow::command,
                         [this](const view::Command& sent) { commands.push_back(sent); });
        window.resize(1366, 740);
        window.show();
        ASSERT_TRUE(QTest::qWaitForWindowActive(&window));
    }

    template <class Kind = QWidget>
    Kind* find(const QString& name) const {
        auto* found = window.findChild<Kind*>(name);
        if (found == nullptr) {
            throw std::runtime_error("the window has no " + name.toStdString());
        }
        return found;
    }

    /// Clicks through the window, as a mouse does, so that whatever covers the widget gets the click.
    void click(const QString& name, QPoint from_centre = {}, Qt::MouseButton button = Qt::LeftButton) {
        const QWidget* target = find(name);
        QTest::mouseClick(window.windowHandle(), button, {},
                          target->mapTo(&window, target->rect().center() + from_centre));
    }

    QAction& action(const QString& text) const {
        for (QAction* candidate : window.findChildren<QAction*>()) {
            if (candidate->text().remove('&') == text) {
                return *candidate;
            }
        }
        throw std::runtime_error("no menu has " + text.toStdString());
    }

    template <class Kind>
    Kind last() const {
        return std::get<Kind>(commands.at(commands.size() - 1));
    }

    std::string typed_on(view::TypewriterModel model) const {
        std::string keys;
        for (const view::Command& sent : commands) {
            if (const auto* typed = std::get_if<view::TypeText>(&sent);
                typed != nullptr && typed->typewriter == model) {
                keys += typed->text;
            }
        }
        return keys;
    }

    PaperView& paper(view::TypewriterModel model) const { return window.typewriter(model)->paper_view(); }

    std::vector<view::Command> commands;
    RoomWindow window{"Museum"};
};

} // namespace glasshouse::panels
