#include "panels/paper/paper_view.hpp"

#include "panels/paper/stationery.hpp"

#include <QApplication>
#include <QClipboard>
#include <QMouseEvent>
#include <QPainter>
#include <QScrollBar>

#include <algorithm>
#include <cmath>

namespace glasshouse::panels {
namespace {

qreal pitch_to_fit(const PaperStyle& style, QSize view) {
    const qreal width = view.width() - 2 * Carriage::side_gap;
    const qreal fixed = 2 * Stationery::margin(style.mechanism, 0);
    const qreal columns = style.columns + 2 * Stationery::margin(style.mechanism, 1) - fixed;
    // A short line is not let grow until few lines are left in sight.
    const qreal largest = std::clamp(view.height() / 56.0, 8.4, 14.0);
    return std::clamp((width - fixed) / columns, style.mechanism == Mechanism::chain ? 6.6 : 7.2, largest);
}

} // namespace

PaperView::PaperView(PaperStyle style, QWidget* parent)
    : QAbstractScrollArea(parent), style_(style), paper_(style.columns), head_(style) {
    setFrameShape(NoFrame);
    setFocusPolicy(Qt::StrongFocus);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
    viewport()->setCursor(Qt::IBeamCursor);
    viewport()->setAttribute(Qt::WA_OpaquePaintEvent);
    update_ranges();
}

void PaperView::print(const QString& text, bool keyed) {
    const qint64 reading = lowest_line();
    const bool following = reading >= end_line();
    paper_.print(text, keyed);
    update_ranges();
    if (following) {
        go_to_end();
    } else {
        verticalScrollBar()->setValue(static_cast<int>(reading - paper_.first_line()));
    }
    viewport()->update();
}

void PaperView::tear_off() {
    paper_.tear_off();
    anchor_ = reach_ = {};
    update_ranges();
    go_to_end();
    viewport()->update();
}

int PaperView::room() const {
    return viewport()->width() - 2 * (Carriage::side_gap + qRound(Stationery::margin(style_.mechanism, head_.pitch())));
}

void PaperView::update_ranges() {
    const int rows =
        std::max(1, (viewport()->height() - Carriage::foot_margin(style_.mechanism)) / head_.line_height());
    const auto last = static_cast<int>(paper_.carrier().line - paper_.first_line());
    verticalScrollBar()->setRange(std::min(rows - 1, last), last);
    verticalScrollBar()->setPageStep(rows);

    const int columns = style_.mechanism == Mechanism::chain ? style_.columns : paper_.widest();
    horizontalScrollBar()->setRange(0, std::max(0, static_cast<int>(columns * head_.pitch()) - room() - 2));
    horizontalScrollBar()->setPageStep(room());
    horizontalScrollBar()->setSingleStep(qRound(4 * head_.pitch()));
}

/// A line printer ends its work by skipping to a blank page, which is not what anyone wants to see.
qint64 PaperView::end_line() const {
    const qint64 carrier = paper_.carrier().line;
    return style_.mechanism == Mechanism::chain ? std::min(carrier, paper_.last_inked_line() + 3) : carrier;
}

void PaperView::go_to_end() {
    verticalScrollBar()->setValue(static_cast<int>(end_line() - paper_.first_line()));
    if (style_.mechanism != Mechanism::chain) {
        horizontalScrollBar()->setValue(static_cast<int>(paper_.carrier().column * head_.pitch()) - room());
    }
}

void PaperView::resizeEvent(QResizeEvent* /*event*/) {
    const bool following = lowest_line() >= end_line();
    // The whole height, so that the coming of a scroll bar does not change the pitch that called for it.
    head_.set_pitch(pitch_to_fit(style_, {viewport()->width(), height()}));
    update_ranges();
    if (following) {
        go_to_end();
    }
}

qint64 PaperView::lowest_line() const {
    return paper_.first_line() + verticalScrollBar()->value();
}

Carriage PaperView::carriage() const {
    const qreal full = style_.columns * head_.pitch();
    const qreal width = style_.mechanism == Mechanism::selectric
                            ? std::clamp<qreal>(room(), paper_.widest() * head_.pitch(), full)
                            : full;
    const qreal left = (viewport()->width() - std::min<qreal>(width, room())) / 2;
    return {.style = style_,
            .view = viewport()->rect(),
            .first_column = std::round(left) - horizontalScrollBar()->value(),
            .paper_width = width,
            .pitch = head_.pitch(),
            .line_height = head_.line_height(),
            .lowest_line = lowest_line()};
}

void PaperView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(viewport());
    painter.setRenderHint(QPainter::Antialiasing);
    const Carriage works = carriage();
    works.paint_behind(painter, paper_.form_lines());
    // A line printer has no platen to hide what is below the lowest line.
    const qint64 last = std::min(paper_.carrier().line, lowest_line() + (style_.mechanism == Mechanism::chain ? 3 : 0));
    for (qint64 line = last; line >= paper_.first_line() && works.row(line).bottom() > 0; --line) {
        const QRectF row = works.row(line);
        paint_selection(painter, line, row);
        head_.print(painter, {row.left(), row.bottom() - std::round(row.height() / 4)}, paper_.strikes(line), line);
    }
    works.paint_in_front(painter, paper_.carrier(), hasFocus());
}

void PaperView::paint_selection(QPainter& painter, qint64 line, const QRectF& row) const {
    const auto [from, to] = std::minmax(anchor_, reach_);
    if (from == to || line < from.line || line > to.line) {
        return;
    }
    const int first = line == from.line ? from.column : 0;
    const int end = line == to.line ? to.column : std::max(first, paper_.widest());
    painter.fillRect(QRectF(row.left() + first * head_.pitch(), row.top(), (end - first) * head_.pitch(), row.height()),
                     QColor(70, 145, 235, 90));
}

PaperPlace PaperView::place_at(QPointF pixel) const {
    const Carriage works = carriage();
    const qreal rows_up = (works.row(lowest_line()).bottom() - pixel.y()) / works.line_height;
    const qint64 line = lowest_line() - static_cast<qint64>(std::floor(rows_up));
    if (line < paper_.first_line()) {
        return {paper_.first_line(), 0};
    }
    if (line > paper_.carrier().line) {
        return {paper_.carrier().line, paper_.widest()};
    }
    return {line, std::clamp(qRound((pixel.x() - works.first_column) / works.pitch), 0, style_.columns)};
}

void PaperView::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        reach_ = place_at(event->position());
        if (!event->modifiers().testFlag(Qt::ShiftModifier)) {
            anchor_ = reach_;
        }
        viewport()->update();
    }
}

void PaperView::mouseMoveEvent(QMouseEvent* event) {
    if (!event->buttons().testFlag(Qt::LeftButton)) {
        return;
    }
    if (const qreal y = event->position().y(); y < 0 || y > viewport()->height()) {
        verticalScrollBar()->triggerAction(y < 0 ? QScrollBar::SliderSingleStepSub : QScrollBar::SliderSingleStepAdd);
    }
    reach_ = place_at(event->position());
    viewport()->update();
}

void PaperView::mouseDoubleClickEvent(QMouseEvent* event) {
    anchor_ = reach_ = place_at(event->position());
    const QString line = paper_.line_text(anchor_.line).leftJustified(style_.columns + 1);
    while (anchor_.column > 0 && line[anchor_.column - 1] != ' ') {
        --anchor_.column;
    }
    reach_.column = static_cast<int>(line.indexOf(' ', reach_.column));
    viewport()->update();
}

QString PaperView::selected_text() const {
    const auto [from, to] = std::minmax(anchor_, reach_);
    return paper_.text(from, to);
}

void PaperView::copy() const {
    if (anchor_ != reach_) {
        QApplication::clipboard()->setText(selected_text());
    }
}

void PaperView::select_all() {
    anchor_ = {paper_.first_line(), 0};
    reach_ = {paper_.carrier().line, paper_.widest()};
    viewport()->update();
}

void PaperView::focusInEvent(QFocusEvent* /*event*/) {
    viewport()->update();
}

void PaperView::focusOutEvent(QFocusEvent* /*event*/) {
    viewport()->update();
}

} // namespace glasshouse::panels
