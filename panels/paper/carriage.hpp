#pragma once

// The picture of a machine's works, around the print.

#include "panels/paper/paper.hpp"
#include "panels/paper/paper_style.hpp"

#include <QRectF>

class QPainter;

namespace glasshouse::panels {

/// Where things are in a paper view, in pixels.
struct Carriage {
    /// From the side of the view to the edge of the paper, at least.
    static constexpr int side_gap = 11;

    PaperStyle style;
    QRectF view;
    qreal first_column = 0; ///< the x of column 0
    qreal paper_width = 0;  ///< without its margins
    qreal pitch = 0;
    int line_height = 0;
    qint64 lowest_line = 0;

    /// From the foot of the lowest line to the foot of the view.
    static int foot_margin(Mechanism mechanism);
    QRectF row(qint64 line) const;

    /// The well, the platen and the blank paper.
    void paint_behind(QPainter& painter, int form_lines) const;
    /// The curve of the paper, and what prints on it.
    void paint_in_front(QPainter& painter, PaperPlace carrier, bool has_focus) const;

private:
    QRectF sheet() const;
    void paint_scale(QPainter& painter, const QRectF& scale) const;
    void paint_print_unit(QPainter& painter, qreal top) const;
};

} // namespace glasshouse::panels
