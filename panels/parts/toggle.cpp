#include "panels/parts/toggle.hpp"

#include "panels/parts/shading.hpp"

#include <QPainter>

namespace glasshouse::panels {

Toggle::Toggle(QColor handle, QWidget* parent) : QAbstractButton(parent), Part(*this, {24, 36}), handle_(handle) {
    setCheckable(true);
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::PointingHandCursor);
}

void Toggle::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    use_units(painter);
    paint_disc(painter, {}, 7, chrome({}));
    paint_disc(painter, {}, 4.8, QColor(0x0E0D0C));
    const qreal tip = isChecked() ? -12 : 12;
    paint_round_shadow(painter, {2.5, tip * 0.6 + 2}, 8, 120);
    painter.setPen(QPen(shade(170), 0.6));
    painter.setBrush(
        linear({-5, 0}, {5, 0}, {{0, handle_.darker(120)}, {0.3, handle_.lighter(110)}, {1, handle_.darker(165)}}));
    painter.drawPolygon(QPolygonF{{-2.8, 0}, {2.8, 0}, {5, tip}, {-5, tip}});
    painter.setBrush(isChecked() ? handle_.lighter(115) : handle_.darker(112));
    painter.drawRoundedRect(QRectF(-5.2, tip - 2.4, 10.4, 4.8), 2, 2);
    paint_focus(painter, {18, 32}, 4);
}

} // namespace glasshouse::panels
