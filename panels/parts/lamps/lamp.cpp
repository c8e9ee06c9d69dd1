#include "panels/parts/lamps/lamp.hpp"

#include "panels/parts/shading.hpp"

#include <QPainter>

namespace glasshouse::panels {
namespace {

constexpr qreal lens_radius = 7;
constexpr qreal glow_radius = 11.5;

QColor faded(QColor colour, int alpha) {
    colour.setAlpha(alpha);
    return colour;
}

void paint_dark_lens(QPainter& painter, const QColor& glass) {
    paint_round_shadow(painter, {1.6, 2}, 9.2, 150);
    paint_disc(painter, {}, lens_radius, QColor(0x1B1715));
    paint_disc(painter, {}, lens_radius - 0.7,
               radial({-1.2, -1.4}, 8, {{0, glass.lighter(155)}, {0.5, glass}, {1, glass.darker(230)}}));
    // Light that has crossed the dome gathers on its far side.
    paint_disc(painter, {}, lens_radius - 1.2,
               radial({2.4, 2.9}, 3.6, {{0, faded(glass.lighter(240), 150)}, {1, faded(glass, 0)}}));
}

void paint_dull_lens(QPainter& painter, const QColor& light) {
    paint_disc(painter, {}, lens_radius - 0.5,
               radial({}, lens_radius, {{0, light.lighter(108)}, {0.5, light.darker(135)}, {1, light.darker(330)}}));
}

void paint_lit_lens(QPainter& painter, const QColor& light) {
    paint_disc(
        painter, {}, glow_radius,
        radial({}, glow_radius,
               {{0.55, faded(light.lighter(125), 240)}, {0.78, faded(light.lighter(125), 90)}, {1, faded(light, 0)}}));
    paint_disc(painter, {}, lens_radius,
               radial({}, lens_radius,
                      {{0, shine(255)},
                       {0.3, light.lighter(168)},
                       {0.62, light.lighter(125)},
                       {0.84, light},
                       {1, light.darker(185)}}));
}

} // namespace

Lamp::Lamp(Lens lens, QWidget* parent) : Lamp(lens, {2 * glow_radius, 2 * glow_radius}, parent) {}

Lamp::Lamp(Lens lens, QSizeF extent, QWidget* parent) : QWidget(parent), Part(*this, extent), lens_(lens) {}

const QPixmap& Lamp::picture(Heat heat) {
    QPixmap& pixmap = pictures_.at(static_cast<std::size_t>(heat));
    if (!pixmap.isNull() && pixmap.devicePixelRatio() == devicePixelRatioF()) {
        return pixmap;
    }
    pixmap = QPixmap(size() * devicePixelRatioF());
    pixmap.setDevicePixelRatio(devicePixelRatioF());
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    use_units(painter);
    paint_lens(painter, heat);
    return pixmap;
}

void Lamp::paint_lens(QPainter& painter, Heat heat) const {
    if (heat == Heat::cold) {
        paint_dark_lens(painter, lens_.dark);
    } else if (heat == Heat::dull) {
        paint_dull_lens(painter, lens_.lit);
    } else {
        paint_lit_lens(painter, lens_.lit);
    }
    const QPointF glint(-2.5, -2.7);
    paint_disc(painter, glint, 2.4, radial(glint, 2.4, {{0, shine(225)}, {0.35, shine(120)}, {1, shine(0)}}));
}

void Lamp::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    use_units(painter);
    if (painter.transform() != rendered_for_) {
        rendered_for_ = painter.transform();
        pictures_ = {};
    }
    painter.resetTransform();
    painter.drawPixmap(0, 0, picture(Heat::cold));
    // A filament glows with colour before it turns white.
    const qreal light = filament_.apparent() * 2;
    if (light > 0) {
        painter.setOpacity(std::min(light, 1.0));
        painter.drawPixmap(0, 0, picture(Heat::dull));
    }
    if (light > 1) {
        painter.setOpacity(light - 1);
        painter.drawPixmap(0, 0, picture(Heat::full));
    }
}

} // namespace glasshouse::panels
