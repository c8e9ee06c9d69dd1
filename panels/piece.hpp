#pragma once

#include "engine/view/room.hpp"

#include <QWidget>

namespace glasshouse::panels {

/// One piece of the room's equipment, which the main window docks or floats under its `windowTitle`. It knows the
/// room only by snapshots and events, which it gets whether it is shown or not, and works it only by commands.
class Piece : public QWidget {
    Q_OBJECT

public:
    using QWidget::QWidget;

    virtual void show_snapshot(const view::Snapshot& /*snapshot*/) {}
    virtual void show_event(const view::Event& /*event*/) {}
    /// The room has been closed and opened again, perhaps with other packs.
    virtual void room_reopened() {}

signals:
    void command(const glasshouse::view::Command& command);
    /// A plain sentence for the status bar.
    void notice(const QString& text);
};

} // namespace glasshouse::panels
