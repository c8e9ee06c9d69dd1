#include "panels/paper/stationery.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPaintEngine>
#include <QPainter>

namespace glasshouse::panels {
namespace {

constexpr QRgb bar_green = 0xD3E8D0;
constexpr QRgb rule_green = 0x8DBB92;
/// Half an inch, for both the bars and the feed holes.
constexpr int lines_in_a_bar = 3;

} // namespace

qreal Stationery::margin(Mechanism mechanism, qreal pitch) {
    if (mechanism == Mechanism::selectric) {
        return 23;
    }
    return pitch * (mechanism == Mechanism::chain ? 7 : 3.5);
}

/// The width of the edge that has the feed holes.
qreal Stationery::strip() const {
    return style.mechanism == Mechanism::chain ? 2 * line_height : 16.5;
}

void Stationery::paint(QPainter& painter) const {
    painter.fillRect(sheet, QColor(style.paper));
    if (style.mechanism == Mechanism::teletype) {
        return;
    }
    const bool fanfold = style.mechanism == Mechanism::chain;
    QRectF row(sheet.left(), top_of_line, sheet.width(), line_height);
    for (qint64 number = top_line; row.top() < sheet.bottom(); ++number, row.translate(0, line_height)) {
        const auto line = static_cast<int>((number % form_lines + form_lines) % form_lines);
        if (fanfold) {
            paint_bars(painter, row, line);
        }
        if (fanfold && line == 0) {
            paint_fold(painter, row.top());
        }
        if (line % lines_in_a_bar == 1) {
            for (const qreal x : {sheet.left() + strip() / 2, sheet.right() - strip() / 2}) {
                paint_disc(painter, {x, row.center().y()}, strip() * 0.18, behind);
            }
        }
    }
    painter.setPen(QPen(shade(50), line_height / 14, Qt::DotLine));
    for (const qreal x : {sheet.left() + strip(), sheet.right() - strip()}) {
        painter.drawLine(QPointF(x, sheet.top()), QPointF(x, sheet.bottom()));
    }
}

void Stationery::paint_bars(QPainter& painter, const QRectF& row, int line) const {
    const qreal inset = strip() + 1.45 * line_height;
    const qreal hair = line_height / 16;
    const QRectF field = row.adjusted(inset, 0, -inset, 0);
    if (line / lines_in_a_bar % 2 == 0) {
        painter.fillRect(field, QColor(bar_green));
    }
    if (line % lines_in_a_bar == 0) {
        painter.fillRect(QRectF(field.topLeft(), QSizeF(field.width(), hair)), QColor(rule_green).lighter(118));
    }
    for (const qreal x : {field.left() - hair, field.right()}) {
        painter.fillRect(QRectF(x, row.top(), hair, line_height), QColor(rule_green));
    }
    // Numerals are outlines, which would fill a document with drawing and spoil the search of its text.
    if (painter.paintEngine()->type() != QPaintEngine::Pdf) {
        const Lettering figures{.height = line_height * 0.42, .ink = QColor(rule_green).darker(112), .display = true};
        for (const qreal x : {field.left() - 0.7 * line_height, field.right() + 0.7 * line_height}) {
            figures.print(painter, {x, row.center().y()}, QString::number(line + 1));
        }
    }
}

void Stationery::paint_fold(QPainter& painter, qreal y) const {
    painter.fillRect(QRectF(sheet.left(), y - line_height, sheet.width(), line_height),
                     linear({0, y - line_height}, {0, y}, {{0, shade(0)}, {1, shade(26)}}));
    QPen perforation(shade(130), line_height / 13, Qt::CustomDashLine, Qt::FlatCap);
    perforation.setDashPattern({6, 3});
    painter.setPen(perforation);
    painter.drawLine(QPointF(sheet.left(), y), QPointF(sheet.right(), y));
}

} // namespace glasshouse::panels
