#pragma once

#include "panels/paper/paper_style.hpp"

#include <QRectF>

class QPainter;

namespace glasshouse::panels {

/// A stretch of blank paper.
struct Stationery {
    PaperStyle style;
    QRectF sheet;
    qreal line_height = 0;
    qint64 top_line = 0; ///< a line that begins at or above the top of the sheet; it may be negative
    qreal top_of_line = 0;
    int form_lines = 66;
    QColor behind; ///< seen through the holes

    /// From the edge of the paper to column 0.
    static qreal margin(Mechanism mechanism, qreal pitch);
    void paint(QPainter& painter) const;

private:
    void paint_bars(QPainter& painter, const QRectF& row, int line) const;
    void paint_fold(QPainter& painter, qreal y) const;
    qreal strip() const;
};

} // namespace glasshouse::panels
