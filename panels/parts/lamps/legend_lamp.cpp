#include "panels/parts/lamps/legend_lamp.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPainter>

namespace glasshouse::panels {

LegendLamp::LegendLamp(QString legend, Face face, Lens lens, QSizeF cell, QWidget* parent)
    : Lamp(lens, cell, parent), legend_(std::move(legend)), face_(face), cell_(cell) {}

void LegendLamp::paint_lens(QPainter& painter, Heat heat) const {
    face_ == Face::tile ? paint_tile(painter, heat) : paint_stencil(painter, heat);
}

void LegendLamp::paint_stencil(QPainter& painter, Heat heat) const {
    QColor ink = lens().dark;
    if (heat != Heat::cold) {
        ink = heat == Heat::full ? lens().lit.lighter(165) : lens().lit.darker(135);
        const auto halo = [&](int alpha) { return QColor(255, 150, 40, heat == Heat::full ? alpha : alpha / 3); };
        const qreal radius = cell_.width() / 2;
        painter.save();
        painter.scale(1, cell_.height() / cell_.width());
        paint_disc(painter, {}, radius, radial({}, radius, {{0, halo(150)}, {0.6, halo(85)}, {1, halo(0)}}));
        painter.restore();
    }
    Lettering{.height = legend_.size() > 2 ? 6.4 : 7.6, .ink = ink, .max_width = cell_.width() - 3.6}.print(painter, {},
                                                                                                            legend_);
}

void LegendLamp::paint_tile(QPainter& painter, Heat heat) const {
    const QRectF glass = centred(cell_ - QSizeF(3, 3));
    QColor colour = lens().dark;
    if (heat != Heat::cold) {
        colour = heat == Heat::full ? lens().lit : lens().lit.darker(140);
    }
    painter.fillRect(glass.adjusted(-1, -1, 1, 1), QColor(0x141210));
    painter.fillRect(
        glass, radial({}, glass.width() * 0.62,
                      {{0, colour.lighter(heat == Heat::cold ? 106 : 140)}, {0.6, colour}, {1, colour.darker(125)}}));
    paint_bevel(painter, glass, 1, 60);
    Lettering{.height = 6.4, .max_width = glass.width() - 5}.print(painter, {}, legend_);
}

} // namespace glasshouse::panels
