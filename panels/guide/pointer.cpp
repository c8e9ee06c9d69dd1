#include "panels/guide/pointer.hpp"

#include "panels/parts/shading.hpp"
#include "panels/room/room_window.hpp"

#include <QPainter>
#include <QPainterPath>

namespace glasshouse::panels {
namespace {

constexpr int arrow_length = 34;
constexpr int pointer_margin = 14;
/// A target larger than this is framed from within, and needs no arrow.
constexpr int largest_control = 200;

} // namespace

GuidePointer::GuidePointer(QWidget* window) : QWidget(window), home_(window) {
    setObjectName("GUIDE POINTER");
    setAttribute(Qt::WA_TransparentForMouseEvents);
    hide();
}

void GuidePointer::point_at(QWidget* target) {
    target_ = target;
    const QRect seen = target == nullptr ? QRect() : RoomWindow::seen_part(*target);
    QWidget* window = seen.isEmpty() ? home_ : target->window();
    if (parentWidget() != window) {
        setParent(window);
    }
    if (seen.isEmpty()) {
        hide();
        return;
    }
    const bool large = seen.width() > largest_control;
    const QRect ring = seen.marginsAdded(QMargins() + (large ? -3 : 2));
    arrow_above_ = ring.top() > arrow_length + 30;
    const int arrow = large ? 0 : arrow_length;
    const QRect whole =
        ring.marginsAdded(QMargins(0, arrow_above_ ? arrow : 0, 0, arrow_above_ ? 0 : arrow) + pointer_margin);
    if (whole != geometry() || !isVisible()) {
        ring_ = ring.translated(-whole.topLeft());
        setGeometry(whole);
        show();
        update();
    }
    if (window->children().back() != this) {
        raise();
    }
}

void GuidePointer::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    for (const QPen& pen : {QPen(shade(130), 5.5), QPen(QColor(colour), 3)}) {
        painter.setPen(pen);
        painter.drawRoundedRect(QRectF(ring_), 7, 7);
    }
    if (ring_.width() > largest_control - pointer_margin) {
        return;
    }
    painter.translate(QRectF(ring_).center().x(), arrow_above_ ? ring_.top() - 5 : ring_.bottom() + 6);
    painter.scale(1, arrow_above_ ? -1 : 1);
    painter.setPen(QPen(shade(190), 1.2));
    painter.setBrush(QColor(colour));
    painter.drawPolygon(
        QPolygonF({{0, 0}, {13, 15}, {5, 15}, {5, arrow_length}, {-5, arrow_length}, {-5, 15}, {-13, 15}}));
}

} // namespace glasshouse::panels
