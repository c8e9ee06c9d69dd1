#pragma once

#include "panels/parts/lamps/lamp.hpp"
#include "panels/piece.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QAction>
#include <QApplication>
#include <QDropEvent>
#include <QFileDialog>
#include <QLineEdit>
#include <QMimeData>
#include <QTest>
#include <gmock/gmock.h>

#include <stdexcept>

namespace glasshouse::panels {

/// One piece alone in a small window, and the commands that it has sent.
template <class Kind>
class Bench {
public:
    template <class... Arguments>
    explicit Bench(Arguments... arguments) : piece(arguments...) {
        QObject::connect(&piece, &Piece::command, [this](const view::Command& sent) { commands.push_back(sent); });
        piece.resize(640, 300);
        piece.show();
        EXPECT_TRUE(QTest::qWaitForWindowActive(&piece));
    }

    template <class Child = QWidget>
    Child& find(const QString& name = {}) const {
        auto* found = piece.template findChild<Child*>(name);
        if (found == nullptr) {
            throw std::runtime_error("the piece has no " + name.toStdString());
        }
        return *found;
    }

    /// Through the window, as a mouse does.
    void click(const QString& name) { QTest::mouseClick(piece.windowHandle(), Qt::LeftButton, {}, centre_of(name)); }
    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
        QTest::keyClick(piece.windowHandle(), key, modifiers);
    }
    void trigger(const QString& action) const { find<QAction>(action).trigger(); }

    /// Drags over a child and lets go. Returns whether it was taken, as a copy.
    bool drop(const QList<QUrl>& urls, const QString& onto) {
        QMimeData dragged;
        dragged.setUrls(urls);
        const Qt::DropActions actions = Qt::CopyAction | Qt::MoveAction;
        QDragEnterEvent enter(centre_of(onto), actions, &dragged, Qt::LeftButton, Qt::ShiftModifier);
        QApplication::sendEvent(piece.windowHandle(), &enter);
        if (!enter.isAccepted()) {
            return false;
        }
        QDropEvent fall(centre_of(onto), actions, &dragged, Qt::LeftButton, Qt::ShiftModifier);
        QApplication::sendEvent(piece.windowHandle(), &fall);
        return fall.isAccepted() && fall.dropAction() == Qt::CopyAction;
    }

    /// Answers the file dialog that has been asked for.
    void choose(const QString& file) const {
        QApplication::processEvents();
        auto& dialog = find<QFileDialog>();
        dialog.template findChild<QLineEdit*>("fileNameEdit")->setText(file);
        static_cast<QDialog&>(dialog).accept();
        QApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        QApplication::processEvents();
    }

    bool lit(const QString& lamp) const {
        const Lamp& found = find<Lamp>(lamp + " LAMP");
        EXPECT_TRUE(QTest::qWaitFor([&found] { return found.settled(); }, 60'000));
        return found.brightness() == 1;
    }

    template <class Command>
    Command last() const {
        const view::Command& sent = commands.at(commands.size() - 1);
        if constexpr (std::is_constructible_v<view::UnitRecordCommand, Command>) {
            return std::get<Command>(std::get<view::UnitRecordCommand>(sent));
        } else {
            return std::get<Command>(sent);
        }
    }

    void tell(const view::UnitRecordEvent& event) { piece.show_event(event); }
    void show(const view::UnitRecordState& state) { piece.show_snapshot({.unit_record = state}); }

    QString path(const std::string& name) const { return QString::fromStdString((folder / name).string()); }
    QUrl file(const std::string& name, std::string_view contents) const {
        test::write_file(folder / name, contents);
        return QUrl::fromLocalFile(path(name));
    }

    test::ScratchFolder folder;
    std::vector<view::Command> commands;
    Kind piece;

private:
    QPoint centre_of(const QString& name) const { return find(name).mapTo(&piece, find(name).rect().center()); }
};

} // namespace glasshouse::panels
