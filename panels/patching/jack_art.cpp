#include "panels/patching/jack_art.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPainter>
#include <QPainterPath>

namespace glasshouse::panels {
namespace {

void paint_strip_screw(QPainter& painter, QPointF centre, qreal degrees) {
    paint_round_shadow(painter, centre + QPointF(0.5, 0.8), 4, 200);
    paint_disc(painter, centre, 2.9, chrome(centre));
    painter.setPen(QPen(shade(220), 0.8));
    painter.drawLine(centre + polar(degrees, 2.6), centre - polar(degrees, 2.6));
    painter.setPen(Qt::NoPen);
}

void paint_plug(QPainter& painter, QPointF centre, const QColor& colour, qreal size) {
    const QPointF end = centre + QPointF(0, 2 * size);
    paint_round_shadow(painter, centre + QPointF(2, 4) * size, 11 * size, 190);
    paint_disc(painter, centre, 7.6 * size, colour.darker(210));
    paint_disc(painter, end, 7.2 * size,
               radial(end - QPointF(2.6, 3) * size, 11 * size,
                      {{0, colour.lighter(170)}, {0.35, colour}, {1, colour.darker(230)}}));
    paint_disc(painter, end, 3.8 * size, shade(170));
}

} // namespace

void paint_jack_strip(QPainter& painter, const QRectF& box, const QString& name) {
    paint_box_shadow(painter, box.translated(1, 2), 2.5, 170);
    painter.fillRect(box, linear(box.topLeft(), box.bottomLeft(), {{0, QColor(0x302C2A)}, {1, QColor(0x181615)}}));
    paint_bevel(painter, box, 0.9, 60);
    paint_strip_screw(painter, box.topLeft() + QPointF(8, 9), box.top() * 7);
    paint_strip_screw(painter, box.topRight() + QPointF(-8, 9), box.top() * 11 + 50);
    Lettering{.height = 6, .ink = shine(215), .align = Qt::AlignRight | Qt::AlignVCenter}.print(
        painter, box.topRight() + QPointF(-18, 9.5), name);
}

void paint_jack(QPainter& painter, QPointF centre) {
    const QPointF light(7, 7);
    paint_round_shadow(painter, centre + QPointF(1, 1.5), 12, 220);
    paint_disc(painter, centre, 9.6,
               linear(centre - light, centre + light,
                      {{0, QColor(0xFBEBB0)}, {0.45, QColor(0xC39B45)}, {1, QColor(0x5E4516)}}));
    paint_disc(painter, centre, 6.6,
               linear(centre - light, centre + light, {{0.1, QColor(0x4A3510)}, {0.9, QColor(0xF0D788)}}));
    paint_disc(painter, centre, 4.9, radial(centre + QPointF(1.5, 2), 6, {{0, QColor(0x1E1810)}, {1, Qt::black}}));
}

QColor colour_of(Jack::Light light) {
    constexpr std::array<QRgb, 4> colours{0x57493B, 0x35D468, 0xFFA62E, 0xFF3B28};
    return colours.at(static_cast<std::size_t>(light));
}

void paint_jack_lamp(QPainter& painter, QPointF centre, Jack::Light light) {
    const QColor colour = colour_of(light);
    const bool lit = light != Jack::Light::dark;
    paint_disc(painter, centre, 5.8, chrome(centre));
    paint_disc(painter, centre, 4.7,
               radial(centre, 4.9, {{0, lit ? shine(255) : colour}, {0.55, colour}, {1, colour.darker(190)}}));
    if (lit) {
        QColor glow = colour;
        glow.setAlpha(130);
        paint_disc(painter, centre, 10, radial(centre, 10, {{0, shine(90)}, {0.45, glow}, {1, Qt::transparent}}));
    }
    paint_disc(painter, centre - QPointF(1.6, 1.8), 1, shine(170));
}

void paint_designation(QPainter& painter, const QRectF& box, const QString& text, qreal letter_height) {
    painter.fillRect(box.adjusted(0, -1, 0, 1), QColor(0x9A9C9C));
    painter.fillRect(box, linear(box.topLeft(), box.bottomLeft(),
                                 {{0, QColor(0xCFC5A6)}, {0.2, QColor(0xF6EFD8)}, {1, QColor(0xE9DFC2)}}));
    painter.fillRect(QRectF(box.topLeft(), QSizeF(0.5, box.height())), shade(90));
    Lettering{.height = letter_height, .max_width = box.width() - 4}.print(painter, box.center(), text);
}

void paint_cord(QPainter& painter, const Cord& cord) {
    paint_plug(painter, cord.from, cord.colour, cord.plug_size);
    paint_plug(painter, cord.to, cord.colour, 1);
    // It hangs below its lower end, and to one side where one end is over the other.
    const QPointF from = cord.from + QPointF(0, 2 * cord.plug_size);
    const QPointF to = cord.to + QPointF(0, 2);
    const qreal across = to.x() - from.x();
    const qreal swing = std::abs(across) < 30 ? -34 : 0;
    const qreal lowest = std::max(from.y(), to.y()) + 26 + std::abs(across) / 14;
    QPainterPath path(from);
    path.cubicTo({from.x() + swing, lowest}, {to.x() - across / 6 + swing / 3, lowest + 8}, to);
    const auto stroke = [&](QPointF offset, const QColor& colour, qreal width) {
        painter.strokePath(path.translated(offset), QPen(colour, width, Qt::SolidLine, Qt::RoundCap));
    };
    stroke({2.5, 4}, shade(45), 7);
    stroke({2.5, 4}, shade(60), 4);
    stroke({}, cord.colour.darker(220), 5);
    stroke({-0.3, -0.3}, cord.colour, 3.4);
    QPen braid(shade(60), 4, Qt::CustomDashLine, Qt::FlatCap);
    braid.setDashPattern({0.22, 0.4});
    painter.strokePath(path, braid);
    stroke({-0.8, -0.8}, shine(90), 0.9);
}

} // namespace glasshouse::panels
