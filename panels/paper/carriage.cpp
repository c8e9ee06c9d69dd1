#include "panels/paper/carriage.hpp"

#include "panels/paper/stationery.hpp"
#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPainter>

#include <cmath>

namespace glasshouse::panels {
namespace {

constexpr qreal platen_height = 66;
constexpr qreal scale_height = 17;
constexpr QRgb well = 0x37383B;

void paint_pointer(QPainter& painter, QPointF point, bool has_focus) {
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(has_focus ? 0xD42A1E : 0x8A8780));
    painter.drawPolygon(QPolygonF{point, point + QPointF(4.5, 9), point + QPointF(-4.5, 9)});
}

void paint_type_ball(QPainter& painter, QPointF point) {
    const QPointF ball = point + QPointF(0, 21);
    paint_box_shadow(painter, QRectF(point + QPointF(-20, 13), QSizeF(44, 22)), 3, 130);
    painter.setBrush(
        linear(point + QPointF(0, 12), point + QPointF(0, 31), {{0, QColor(0x5B5C60)}, {1, QColor(0x1F2022)}}));
    painter.drawRoundedRect(QRectF(point + QPointF(-22, 12), QSizeF(44, 24)), 4, 4);
    paint_disc(
        painter, ball, 11,
        radial(ball - QPointF(4, 5), 17, {{0, QColor(0xFFFFFF)}, {0.4, QColor(0xA9AAAD)}, {1, QColor(0x2C2D30)}}));
    for (int letter = 0; letter < 16; ++letter) {
        paint_disc(painter, ball + polar(letter * 22.5, 8.6), 0.9, shade(130));
    }
    paint_disc(painter, ball, 6, QColor(0x1A1A1C));
}

/// The cylinder with its four rows of type, between the ribbon's two spools.
void paint_type_cylinder(QPainter& painter, QPointF point) {
    painter.save();
    painter.translate(point);
    paint_box_shadow(painter, QRectF(-52, 22, 108, 26), 3, 150);
    painter.setBrush(linear({0, 21}, {0, 42}, {{0, QColor(0xB9B4A2)}, {0.2, QColor(0x85806F)}, {1, QColor(0x4A473E)}}));
    painter.drawRoundedRect(QRectF(-54, 21, 108, 26), 3, 3);
    painter.setPen(QPen(QColor(0x17151B), 4, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
    painter.drawPolyline(QPolygonF{{-38, 21}, {-13, 12}, {13, 12}, {38, 21}});
    for (const qreal side : {-36.0, 36.0}) {
        painter.setPen(Qt::NoPen);
        painter.setBrush(QColor(0x0E0D10));
        painter.drawEllipse(QPointF(side, 29), 17, 8);
        painter.setBrush(linear({side - 17, 18}, {side + 17, 32}, {{0, QColor(0x66666C)}, {1, QColor(0x222226)}}));
        painter.drawEllipse(QPointF(side, 25), 17, 8);
        painter.setBrush(chrome({side, 24}));
        painter.drawEllipse(QPointF(side, 24.5), 4, 2.2);
    }
    const QBrush steel =
        linear({-9, 0}, {9, 0},
               {{0, QColor(0x55565A)}, {0.3, QColor(0xF4F4F2)}, {0.6, QColor(0xA2A3A5)}, {1, QColor(0x333437)}});
    painter.setBrush(steel);
    painter.drawRoundedRect(QRectF(-9, 13, 18, 25), 4, 2.5);
    for (int row = 0; row < 4; ++row) {
        for (int slug = -2; slug <= 2; ++slug) {
            const qreal turn = slug * 0.55;
            painter.fillRect(centred({2.3 * std::cos(turn), 2.8}).translated(8.4 * std::sin(turn), 20 + row * 4.6),
                             shade(170));
        }
    }
    painter.setBrush(QColor(0xDDDDDA));
    painter.drawEllipse(QPointF(0, 14), 9, 2.8);
    painter.setBrush(QColor(0x4A4B4E));
    painter.drawEllipse(QPointF(0, 13.8), 3, 1.1);
    painter.restore();
}

/// The hinged lid that holds the paper on the pins.
void paint_tractor(QPainter& painter, const QRectF& lid) {
    paint_box_shadow(painter, lid.translated(1, 2), 2.5, 150);
    painter.setBrush(linear(lid.topLeft(), lid.topRight(),
                            {{0, QColor(0xE9E9E6)}, {0.45, QColor(0xB3B4B4)}, {1, QColor(0x77787B)}}));
    painter.drawRoundedRect(lid, 3, 3);
    const QRectF slot = centred({lid.width() * 0.3, lid.height() - 10}).translated(lid.center());
    painter.setBrush(QColor(0x232427));
    painter.drawRoundedRect(slot, slot.width() / 2, slot.width() / 2);
    for (const qreal share : {0.15, 0.85}) {
        const QPointF pin(slot.center().x(), slot.top() + share * slot.height());
        paint_disc(painter, pin, slot.width() * 0.36, chrome(pin));
    }
}

} // namespace

int Carriage::foot_margin(Mechanism mechanism) {
    return mechanism == Mechanism::teletype ? 40 : 31;
}

QRectF Carriage::row(qint64 line) const {
    const qreal top =
        view.bottom() - foot_margin(style.mechanism) - static_cast<qreal>((lowest_line - line + 1) * line_height);
    return {first_column, top, style.columns * pitch, static_cast<qreal>(line_height)};
}

QRectF Carriage::sheet() const {
    const qreal margin = Stationery::margin(style.mechanism, pitch);
    return {first_column - margin, view.top(), paper_width + 2 * margin, view.height()};
}

void Carriage::paint_behind(QPainter& painter, int form_lines) const {
    painter.fillRect(view, QColor(well));
    if (style.mechanism != Mechanism::chain) {
        const QRectF platen(view.left(), view.bottom() - platen_height, view.width(), platen_height);
        painter.fillRect(
            platen,
            linear(platen.topLeft(), platen.bottomLeft(),
                   {{0, QColor(0x060606)}, {0.3, QColor(0x55555A)}, {0.5, QColor(0x1E1E20)}, {1, QColor(0x030303)}}));
    }
    const QRectF paper = sheet();
    for (const qreal edge : {paper.left(), paper.right() - 6}) {
        paint_box_shadow(painter, QRectF(edge, paper.top() - 9, 8, paper.height() + 18), 3, 170);
    }
    const qint64 top_line = lowest_line - static_cast<qint64>(view.height()) / line_height - 1;
    Stationery{style, paper, static_cast<qreal>(line_height), top_line, row(top_line).top(), form_lines, well}.paint(
        painter);
}

void Carriage::paint_in_front(QPainter& painter, PaperPlace carrier, bool has_focus) const {
    painter.fillRect(QRectF(view.topLeft(), QSizeF(view.width(), 10)),
                     linear({0, 0}, {0, 10}, {{0, shade(80)}, {1, shade(0)}}));
    if (style.mechanism == Mechanism::chain) {
        paint_print_unit(painter, row(carrier.line).bottom());
        return;
    }
    const QRectF curve(sheet().left(), view.bottom() - platen_height - 26, sheet().width(), platen_height + 26);
    painter.fillRect(curve,
                     linear(curve.topLeft(), {curve.left(), view.bottom() - scale_height},
                            {{0, shade(0)}, {0.3, shade(20)}, {0.55, shade(0)}, {0.8, shade(8)}, {1, shade(105)}}));
    const QRectF scale(view.left(), view.bottom() - scale_height, view.width(), scale_height);
    const QPointF point(first_column + (carrier.column + 0.5) * pitch, row(lowest_line).bottom());
    if (style.mechanism == Mechanism::selectric) {
        paint_scale(painter, scale);
        paint_type_ball(painter, point);
    } else {
        painter.fillRect(scale, QColor(0x1C1B19));
        const QRectF rail = scale.adjusted(0, 4, 0, -5);
        painter.fillRect(rail, linear(rail.topLeft(), rail.bottomLeft(),
                                      {{0, QColor(0x6E6E6C)}, {0.3, QColor(0xEDEDE8)}, {1, QColor(0x3A3A39)}}));
        paint_type_cylinder(painter, point);
    }
    paint_pointer(painter, point, has_focus);
}

void Carriage::paint_scale(QPainter& painter, const QRectF& scale) const {
    painter.fillRect(scale, linear(scale.topLeft(), scale.bottomLeft(),
                                   {{0, QColor(0x85868A)}, {0.12, QColor(0x2D2E31)}, {1, QColor(0x18191A)}}));
    for (int mark = 1; mark <= style.columns; ++mark) {
        const qreal x = first_column + (mark - 0.5) * pitch;
        painter.fillRect(QRectF(x - 0.5, scale.top() + 2, 1, mark % 5 == 0 ? 5 : 2.5), shine(150));
        if (mark % 10 == 0) {
            Lettering{.height = 6, .ink = shine(200)}.print(painter, {x, scale.top() + 12}, QString::number(mark));
        }
    }
}

/// The view looks at the last print, so the ribbon is in sight only while that is near the hammers.
void Carriage::paint_print_unit(QPainter& painter, qreal top) const {
    if (top > view.bottom() + 3 * line_height) {
        return;
    }
    const QRectF ribbon(sheet().left() - 4, top + 1, sheet().width() + 8, 14);
    painter.fillRect(ribbon, linear(ribbon.topLeft(), ribbon.bottomLeft(),
                                    {{0, QColor(0x4A4658)}, {0.25, QColor(0x201D2A)}, {1, QColor(0x0C0B10)}}));
    paint_scale(painter, QRectF(view.left(), ribbon.bottom(), view.width(), scale_height));
    const QSizeF lid(1.9 * line_height, 4.0 * line_height);
    for (const qreal x : {sheet().left() + line_height, sheet().right() - line_height}) {
        paint_tractor(painter, centred(lid).translated(x, top - 0.9 * line_height));
    }
}

} // namespace glasshouse::panels
