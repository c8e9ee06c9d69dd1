#include "panels/patching/sight_watch.hpp"

#include "panels/room/room_window.hpp"

#include <QEvent>

namespace glasshouse::panels {

SightWatch::SightWatch(QWidget& piece, std::function<void(bool)> tell) : piece_(piece), tell_(std::move(tell)) {
    piece.installEventFilter(this);
    connect(&timer_, &QTimer::timeout, this, &SightWatch::look);
}

void SightWatch::look() {
    piece_.isVisible() ? timer_.start(std::chrono::seconds(1)) : timer_.stop();
    tell_(RoomWindow::in_sight(piece_) && !piece_.window()->isMinimized());
}

bool SightWatch::eventFilter(QObject* /*watched*/, QEvent* event) {
    // A dock that goes behind another's tab is moved, and not hidden.
    if (event->type() == QEvent::ParentChange && piece_.parent() != nullptr) {
        piece_.parent()->installEventFilter(this);
    } else if (event->type() == QEvent::Show || event->type() == QEvent::Hide || event->type() == QEvent::Move) {
        timer_.start(std::chrono::milliseconds(20));
    }
    return false;
}

} // namespace glasshouse::panels
