#pragma once

#include "panels/paper/carriage.hpp"
#include "panels/paper/type_head.hpp"

#include <QAbstractScrollArea>

namespace glasshouse::panels {

/// Paper in a machine, to be rolled back and selected from.
/// The type shrinks with the window only so far; beyond that the paper slides sideways.
class PaperView : public QAbstractScrollArea {
    Q_OBJECT

public:
    PaperView(PaperStyle style, QWidget* parent);

    void print(const QString& text, bool keyed);
    void set_form_lines(int lines) { paper_.set_form_lines(lines); }
    void tear_off();
    const Paper& paper() const { return paper_; }
    const PaperStyle& paper_style() const { return style_; }
    /// Where things are in the viewport.
    Carriage carriage() const;

    QString selected_text() const;
    void copy() const;
    void select_all();
    /// Shows the newest print, and goes on following it.
    void go_to_end();

    QSize sizeHint() const override { return {640, 260}; }
    QSize minimumSizeHint() const override { return {280, 90}; }

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void focusInEvent(QFocusEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    /// The line at the foot of the view, as far as the paper is rolled back.
    qint64 lowest_line() const;
    /// The lowest line of a view that follows the print.
    qint64 end_line() const;
    /// For print, between the paper's margins.
    int room() const;
    PaperPlace place_at(QPointF pixel) const;
    void paint_selection(QPainter& painter, qint64 line, const QRectF& row) const;
    void update_ranges();

    PaperStyle style_;
    Paper paper_;
    TypeHead head_;
    PaperPlace anchor_;
    PaperPlace reach_;
};

} // namespace glasshouse::panels
