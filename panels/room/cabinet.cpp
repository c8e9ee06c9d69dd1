#include "panels/room/cabinet.hpp"

#include "panels/parts/shading.hpp"

#include <QPainter>

namespace glasshouse::panels {

Cabinet::Cabinet(QPainter& painter) : painter_(painter) {
    painter_.setPen(Qt::NoPen);
}

void Cabinet::patch(qreal left, qreal bottom, qreal width, qreal height, const QColor& colour, qreal corner) const {
    painter_.setBrush(colour);
    painter_.drawRoundedRect(QRectF(left, -bottom - height, width, height), corner, corner);
}

void Cabinet::block(qreal left, qreal bottom, qreal width, qreal height, QRgb front, QRgb top, qreal depth) const {
    const QRectF face(left, -bottom - height, width, height);
    const QPointF back(depth, -depth * 0.7);
    painter_.setBrush(QColor(top).lighter(110));
    painter_.drawPolygon(QPolygonF({face.topLeft(), face.topLeft() + back, face.topRight() + back, face.topRight()}));
    painter_.setBrush(QColor(front).darker(150));
    painter_.drawPolygon(
        QPolygonF({face.topRight(), face.topRight() + back, face.bottomRight() + back, face.bottomRight()}));
    painter_.fillRect(face, linear(face.topLeft(), face.bottomLeft(),
                                   {{0, QColor(front).lighter(108)}, {1, QColor(front).darker(112)}}));
}

void Cabinet::shadow(qreal left, qreal width) const {
    patch(left - 1.5, -2.2, width + 8, 5, shade(26), 2.5);
    patch(left, -1.2, width + 5, 3.5, shade(44), 1.5);
}

void Cabinet::frame(qreal left, qreal width, qreal height, QRgb front, int doors) const {
    shadow(left, width);
    block(left + 1, 0, width - 2, 3, 0x232427, 0x232427);
    block(left, 3, width, height - 3, front);
    patch(left, height - 1.6, width, 1.6, paint::pebble);
    for (int door = 1; door < doors; ++door) {
        patch(left + width * door / doors - 0.25, 3, 0.5, height - 4.6, shade(110));
    }
}

void Cabinet::window(qreal left, qreal bottom, qreal width, qreal height) const {
    const QRectF pane(left, -bottom - height, width, height);
    painter_.fillRect(pane, linear(pane.topLeft(), pane.bottomRight(),
                                   {{0, QColor(paint::glass).lighter(190)}, {0.5, QColor(paint::glass)}}));
}

void Cabinet::disc(qreal x, qreal height, qreal radius, const QColor& colour) const {
    painter_.setBrush(colour);
    painter_.drawEllipse(QPointF(x, -height), radius, radius);
}

void Cabinet::lamp(qreal x, qreal height, bool lit, QRgb colour, qreal radius) const {
    if (lit) {
        QColor glow(colour);
        glow.setAlpha(80);
        disc(x, height, radius * 1.7, glow);
    }
    disc(x, height, radius, lit ? QColor(colour) : QColor(0x4A443E));
}

void Cabinet::desk(qreal width) const {
    shadow(0, width);
    for (const qreal leg : {3.0, width - 4.5}) {
        patch(leg + 3.5, 2.5, 1.3, 25, QColor(paint::steel).darker(170));
        patch(leg, 0, 1.6, 27, QColor(paint::steel).darker(125));
    }
    block(0, 27, width, 2, paint::charcoal, 0xE4E0D4, 5);
}

void Cabinet::pack(qreal left, qreal bottom, qreal width, int platters) const {
    patch(left + width / 2 - 1.5, bottom, 3, platters * 1.2 + 1, paint::steel);
    for (int platter = 0; platter < platters; ++platter) {
        patch(left, bottom + 0.4 + platter * 1.2, width, 0.75, 0xB5693A, 0.3);
    }
}

void Cabinet::typewriter(qreal left, QRgb cover, bool lit) const {
    patch(left + 7, 36, 18, 14, shade(50));
    patch(left + 7.3, 36, 17.4, 13.7, paint::paper);
    patch(left - 1.2, 37, 34.4, 2.6, 0x1B1C1F, 1.2);
    patch(left, 30, 32, 9, QColor(cover), 3);
    patch(left + 1.5, 37.2, 29, 1.2, shine(70), 0.6);
    patch(left + 4, 30.8, 24, 4, 0x1B1C1F, 1);
    for (int key = 0; key < 10; ++key) {
        patch(left + 5.2 + key * 2.2, 33, 1.5, 1.1, 0xD8D6D0);
        patch(left + 5.8 + key * 2.1, 31.4, 1.5, 1.1, 0xD8D6D0);
    }
    lamp(left + 30, 33, lit, paint::green);
}

} // namespace glasshouse::panels
