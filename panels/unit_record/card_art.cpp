#include "panels/unit_record/card_art.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPainter>
#include <QPainterPath>

#include <cmath>

namespace glasshouse::panels {
namespace {

constexpr QRgb card_stock = 0xF0E2BC;
constexpr int card_columns = view::CardImage::columns;
constexpr int card_rows = 12;

QPainterPath card_outline() {
    const qreal right = card_size.width();
    const qreal bottom = card_size.height();
    constexpr qreal round = 22;
    QPainterPath path({14, 0});
    path.lineTo(right - round, 0);
    path.quadTo(right, 0, right, round);
    path.lineTo(right, bottom - round);
    path.quadTo(right, bottom, right - round, bottom);
    path.lineTo(round, bottom);
    path.quadTo(0, bottom, 0, bottom - round);
    path.lineTo(0, 26);
    path.closeSubpath();
    return path;
}

/// Thin decks are drawn thicker than life, so that one card can be told from none and from ten.
qreal thickness_of(std::size_t cards, std::size_t capacity, qreal full) {
    const qreal share = static_cast<qreal>(cards) / static_cast<qreal>(capacity);
    return cards == 0 ? 0 : 1 + (full - 1) * std::sqrt(std::min(share, 1.0));
}

/// Cards seen edge on, standing on the bottom of `tray`.
void paint_pile(QPainter& painter, const QRectF& tray, qreal thickness) {
    const QRectF pile(tray.left(), tray.bottom() - thickness, tray.width(), thickness);
    painter.fillRect(pile, linear(pile.topLeft(), pile.topRight(), {{0, QColor(0xFAF0D2)}, {1, QColor(0xD9C796)}}));
    for (int edge = 1; edge * 1.6 < thickness; ++edge) {
        painter.fillRect(QRectF(pile.left(), pile.bottom() - edge * 1.6, pile.width(), 0.35),
                         shade(30 + edge * 37 % 50));
    }
}

void paint_painted_steel(QPainter& painter, const QRectF& box, const QColor& colour) {
    painter.fillRect(box,
                     linear(box.topLeft(), box.bottomRight(), {{0, colour.lighter(110)}, {1, colour.darker(116)}}));
    paint_bevel(painter, box, 0.9, 80);
}

void paint_card_cabinet(QPainter& painter, const QString& model, std::size_t in_stacker) {
    paint_box_shadow(painter, QRectF(10, 204, 114, 12), 4, 200);
    painter.fillRect(QRectF(13, 204, 104, 9), QColor(0x141416));
    paint_painted_steel(painter, QRectF(7, 94, 116, 72), QColor(0xC9C8C1));
    paint_painted_steel(painter, QRectF(7, 167, 57.5, 39), QColor(0x2F6FA8));
    paint_painted_steel(painter, QRectF(65.5, 167, 57.5, 39), QColor(0x2F6FA8));
    paint_painted_steel(painter, QRectF(5, 84, 120, 13), QColor(0x3E4044));
    Lettering{.height = 6, .ink = shine(230), .display = true}.print(painter, {22, 90.5}, model);

    const QRectF pocket(33, 103, 64, 44);
    painter.fillRect(pocket, QColor(0x1E1F22));
    paint_recess(painter, pocket, 5);
    paint_pile(painter, pocket.adjusted(6, 0, -6, -2), thickness_of(in_stacker, 1350, 38));
    Lettering{.height = 7, .max_width = 108}.print(painter, {65, 156.5}, QString("STACKER  %1").arg(in_stacker));
}

} // namespace

QRectF hole_of(int column, int row) {
    return centred({5.5, 12.5}).translated(25.1 + 8.7 * column, 25 + 25.0 * row);
}

void paint_blank_card(QPainter& painter) {
    painter.fillPath(card_outline(),
                     linear({0, 0}, {card_size.width() / 2, card_size.height() * 1.6},
                            {{0, QColor(card_stock).lighter(104)}, {1, QColor(card_stock).darker(105)}}));
    painter.strokePath(card_outline(), QPen(shade(70), 0.7));
    const QColor ink(0x5C4F3C);
    for (int column = 0; column < card_columns; ++column) {
        for (int digit = 0; digit <= 9; ++digit) {
            Lettering{.height = 8.2, .ink = ink, .max_width = 5.2, .display = true}.print(
                painter, hole_of(column, digit + 2).center(), QString::number(digit));
        }
        for (const int row : {2, 11}) {
            Lettering{.height = 4.4, .ink = ink, .max_width = 6, .display = true}.print(
                painter, hole_of(column, row).center() + QPointF(0, 12.3), QString::number(column + 1));
        }
    }
    Lettering{.height = 3.8, .ink = ink, .display = true}.print(painter, {120, 320}, "GLASSHOUSE");
}

void paint_punching(QPainter& painter, const view::CardImage& card, const QColor& behind) {
    QFont type("DejaVu Sans Mono");
    type.setStyleHint(QFont::TypeWriter);
    type.setPixelSize(13);
    type.setHintingPreference(QFont::PreferNoHinting);
    painter.setFont(type);
    painter.setPen(QColor(0x1D1B2E));
    for (int column = 0; column < card_columns; ++column) {
        const auto index = static_cast<std::size_t>(column);
        if (static_cast<unsigned char>(card.printed[index]) > ' ') {
            painter.drawText(QPointF(hole_of(column, 0).center().x() - 3.9, 14),
                             QChar::fromLatin1(card.printed[index]));
        }
        for (int row = 0; row < card_rows; ++row) {
            if ((card.holes[index] & 0x800U >> row) != 0) {
                painter.fillRect(hole_of(column, row).translated(0.5, 0.6), shine(230));
                painter.fillRect(hole_of(column, row), behind);
            }
        }
    }
}

void paint_reader(QPainter& painter, const QString& model, std::size_t in_hopper, std::size_t in_stacker) {
    painter.save();
    painter.translate(70, 92);
    painter.rotate(24);
    const QRectF tray(-20, -76, 46, 80);
    paint_painted_steel(painter, tray.adjusted(-3, 0, 3, 6), QColor(0xB4B5B3));
    painter.fillRect(tray, linear(tray.topLeft(), tray.topRight(), {{0, QColor(0x3C3E42)}, {1, QColor(0x6B6D71)}}));
    const QRectF feed = tray.adjusted(2, 0, -2, -22);
    const qreal thickness = thickness_of(in_hopper, 3100, 52);
    paint_pile(painter, feed, thickness);
    paint_painted_steel(painter, QRectF(tray.left() - 3, feed.bottom(), tray.width() + 6, 30), QColor(0xC9C8C1));
    if (in_hopper > 0) {
        // The card weight.
        paint_painted_steel(painter, QRectF(-12, feed.bottom() - thickness - 3.5, 30, 3.5), QColor(0x202124));
    }
    painter.restore();
    paint_card_cabinet(painter, model, in_stacker);
    Lettering{.height = 7, .ink = shine(225), .max_width = 46}.print(painter, {30, 52},
                                                                     QString("HOPPER|%1").arg(in_hopper));
}

void paint_punch(QPainter& painter, const QString& model, std::size_t in_stacker) {
    const QRectF hopper(34, 36, 62, 50);
    paint_painted_steel(painter, hopper.adjusted(-3, 0, 3, 0), QColor(0xB4B5B3));
    painter.fillRect(hopper, QColor(0x45474B));
    paint_pile(painter, hopper.adjusted(4, 0, -4, 0), 40);
    paint_painted_steel(painter, QRectF(46, 42, 38, 4), QColor(0x202124));
    paint_card_cabinet(painter, model, in_stacker);
    Lettering{.height = 7, .ink = shine(225)}.print(painter, {65, 25}, "BLANK CARDS");
}

} // namespace glasshouse::panels
