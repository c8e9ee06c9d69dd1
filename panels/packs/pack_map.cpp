#include "panels/packs/pack_map.hpp"

#include <QKeyEvent>
#include <QPainter>
#include <QPainterPath>
#include <QToolTip>

namespace glasshouse::panels {

PackMap::PackMap(const Flashes& flashes, QWidget* parent) : QWidget(parent), flashes_(flashes) {
    setObjectName("pack_map");
    setAccessibleName(tr("Map of the pack's tracks"));
    setAccessibleDescription(tr("Left and Right choose a cylinder, Up and Down a head, and + and - the scale."));
    setFocusPolicy(Qt::StrongFocus);
    setAttribute(Qt::WA_OpaquePaintEvent);
    setMinimumHeight(76);
    connect(&flashes_, &Flashes::changed, this, qOverload<>(&QWidget::update));
}

void PackMap::show_drive(const view::DriveState& drive) {
    const auto shape = std::tuple(std::max(drive.cylinders, 1U), std::max(drive.heads, 1U), drive.mounted);
    if (shape != std::tie(cylinders_, heads_, mounted_)) {
        std::tie(cylinders_, heads_, mounted_) = shape;
        show_cylinders(0, cylinders_);
    }
    const auto arm = drive.ready ? std::optional(drive.arm_cylinder) : std::nullopt;
    if (std::exchange(arm_, arm) != arm) {
        update();
    }
}

void PackMap::show_areas(const std::vector<view::PackArea>& areas, OwnerColours& colours) {
    areas_ = areas;
    colours_.clear();
    for (const view::PackArea& area : areas_) {
        colours_.push_back(colours.of(area));
    }
    tracks_ = {};
    update();
}

void PackMap::show_selection(std::vector<view::TrackRun> extents, unsigned cursor) {
    const unsigned cylinder = cursor / heads_;
    if (std::exchange(cursor_, cursor) != cursor &&
        (cylinder < first_shown_ || cylinder >= first_shown_ + cylinders_shown_)) {
        show_cylinders(cylinder - cylinders_shown_ / 2, cylinders_shown_);
    }
    if (extents != selection_) {
        selection_ = std::move(extents);
        tracks_ = {};
    }
    update();
}

const view::PackArea* PackMap::owner(unsigned track) const {
    const auto found = std::ranges::find_if(areas_, [track](const view::PackArea& area) {
        return std::ranges::any_of(area.extents, [track](const view::TrackRun& run) {
            return track >= run.first && track - run.first < run.count;
        });
    });
    return found == areas_.end() ? nullptr : &*found;
}

void PackMap::show_cylinders(qreal first, qreal count) {
    cylinders_shown_ = std::clamp<qreal>(std::round(count), std::min(cylinders_, 12U), cylinders_);
    first_shown_ = std::clamp(std::round(first), 0.0, cylinders_ - cylinders_shown_);
    tracks_ = {};
    update();
}

void PackMap::zoom(qreal factor, qreal anchor) {
    const qreal kept = first_shown_ + anchor * cylinders_shown_;
    show_cylinders(0, cylinders_shown_ / factor);
    show_cylinders(kept - anchor * cylinders_shown_, cylinders_shown_);
}

QRectF PackMap::grid() const {
    return QRectF(rect()).adjusted(22, 19, -8, -18);
}

QRectF PackMap::cell(unsigned track) const {
    // Edges fall on the screen's own pixels, or the small cells would blur.
    const auto edge = [ratio = devicePixelRatioF()](qreal start, qreal length, qreal place, qreal places) {
        return std::round((start + length * place / places) * ratio) / ratio;
    };
    const QRectF all = grid();
    const unsigned cylinder = track / heads_;
    const unsigned head = track % heads_;
    const qreal column = cylinder - first_shown_;
    return {
        QPointF(edge(all.left(), all.width(), column, cylinders_shown_), edge(all.top(), all.height(), head, heads_)),
        QPointF(edge(all.left(), all.width(), column + 1, cylinders_shown_),
                edge(all.top(), all.height(), head + 1, heads_))};
}

std::optional<unsigned> PackMap::track_at(QPointF point) const {
    const QRectF all = grid();
    if (!mounted_ || all.isEmpty() || !all.contains(point)) {
        return std::nullopt;
    }
    const auto cylinder =
        static_cast<unsigned>(first_shown_ + (point.x() - all.left()) / all.width() * cylinders_shown_);
    const auto head = static_cast<unsigned>((point.y() - all.top()) / all.height() * heads_);
    return std::min(cylinder, cylinders_ - 1) * heads_ + std::min(head, heads_ - 1);
}

QFont PackMap::small_font() const {
    QFont small = font();
    small.setPixelSize(10);
    return small;
}

void PackMap::paint_scales(QPainter& painter) const {
    painter.setPen(map_ink);
    unsigned step = 50;
    for (const unsigned finer : {25U, 10U, 5U, 1U}) {
        step = finer * grid().width() / cylinders_shown_ >= 30 ? finer : step;
    }
    for (unsigned cylinder = 0; cylinder < cylinders_; cylinder += step) {
        const qreal x = std::floor(cell(cylinder * heads_).center().x());
        if (x >= grid().left() && x < grid().right() - 3) {
            painter.fillRect(QRectF(x, grid().top() - 4, 1, 3), map_ink);
            painter.drawText(QRectF(x - 20, 2, 41, 13), Qt::AlignCenter, QString::number(cylinder));
        }
    }
    const qreal row = grid().height() / heads_;
    const unsigned sparse = row >= 2.4 ? 5 : 10;
    for (unsigned head = 0; head < heads_; head += row >= 11 ? 1 : sparse) {
        painter.drawText(QRectF(0, cell(head).center().y() - 7, grid().left() - 4, 14),
                         Qt::AlignRight | Qt::AlignVCenter, QString::number(head));
    }
}

void PackMap::paint_key(QPainter& painter) const {
    const QColor sample(0x3F8FD8);
    const std::array<std::pair<QColor, QString>, 5> key{{{sample, tr("used")},
                                                         {unused_shade(sample), tr("allocated")},
                                                         {free_track, tr("free")},
                                                         {Flashes::Flash{1, false}.colour(), tr("read")},
                                                         {Flashes::Flash{1, true}.colour(), tr("write")}}};
    QRectF line(grid().left(), grid().bottom() + 3, grid().width(), 14);
    painter.setPen(map_ink);
    for (const auto& [colour, meaning] : key) {
        painter.fillRect(QRectF(line.left(), line.top() + 3, 8, 8), colour);
        line.setLeft(line.left() + 12);
        painter.drawText(line, Qt::AlignVCenter, meaning);
        line.setLeft(line.left() + painter.fontMetrics().horizontalAdvance(meaning) + 10);
    }
    if (const QString axes = tr("cylinders across, heads down; wheel to zoom");
        painter.fontMetrics().horizontalAdvance(axes) < line.width()) {
        painter.drawText(line, Qt::AlignVCenter | Qt::AlignRight, axes);
    }
}

void PackMap::paint_selection(QPainter& painter) const {
    QRegion region;
    for (const view::TrackRun& run : selection_) {
        for (unsigned track = run.first; track < run.first + run.count;) {
            const unsigned next = std::min(run.first + run.count, (track / heads_ + 1) * heads_);
            region += cell(track).united(cell(next - 1)).toAlignedRect();
            track = next;
        }
    }
    QPainterPath outline;
    outline.addRegion(region);
    painter.strokePath(outline.simplified(), QPen(QColor(255, 255, 255, 200), 1));
}

void PackMap::render_tracks() {
    const qreal ratio = devicePixelRatioF();
    tracks_ = QPixmap(size() * ratio);
    tracks_.setDevicePixelRatio(ratio);
    tracks_.fill(map_ground);
    QPainter painter(&tracks_);
    if (!mounted_) {
        painter.setPen(map_ink);
        painter.setFont(font());
        painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap, tr("There is no pack on this drive."));
        return;
    }
    std::vector<QColor> colours(std::size_t{cylinders_} * heads_, free_track);
    for (std::size_t index = 0; index < areas_.size(); ++index) {
        unsigned counted = 0;
        for (const view::TrackRun& run : areas_[index].extents) {
            for (unsigned track = run.first; track < run.first + run.count && track < colours.size(); ++track) {
                colours[track] =
                    counted++ < areas_[index].tracks_used ? colours_[index] : unused_shade(colours_[index]);
            }
        }
    }
    painter.setFont(small_font());
    paint_scales(painter);
    paint_key(painter);
    painter.setClipRect(grid().adjusted(-1, -1, 1, 1));
    const qreal gap_across = grid().width() / cylinders_shown_ * ratio >= 3.8 ? 1 / ratio : 0;
    const qreal gap_down = grid().height() / heads_ * ratio >= 3.8 ? 1 / ratio : 0;
    for (unsigned track = 0; track < colours.size(); ++track) {
        painter.fillRect(cell(track).adjusted(0, 0, -gap_across, -gap_down), colours[track]);
    }
    paint_selection(painter);
}

void PackMap::paintEvent(QPaintEvent* /*event*/) {
    if (tracks_.isNull() || tracks_.devicePixelRatio() != devicePixelRatioF()) {
        render_tracks();
    }
    QPainter painter(this);
    painter.drawPixmap(0, 0, tracks_);
    if (!mounted_) {
        return;
    }
    painter.setPen(Qt::NoPen);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setClipRect(grid().adjusted(-3, -7, 3, 3));
    if (arm_) {
        const QRectF column = cell(*arm_ * heads_).united(cell(*arm_ * heads_ + heads_ - 1));
        const qreal x = column.center().x();
        painter.fillRect(column, QColor(255, 255, 255, 46));
        painter.setBrush(QColor(0xE8402C));
        painter.drawPolygon(QPolygonF{{x, column.top()}, {x - 4, column.top() - 6}, {x + 4, column.top() - 6}});
    }
    for (const auto& [track, flash] : flashes_.by_track()) {
        painter.setBrush(flash.colour(0.3F));
        painter.drawRoundedRect(cell(track).adjusted(-2.5, -2.5, 2.5, 2.5), 3, 3);
        painter.fillRect(cell(track), flash.colour(1.3F));
    }
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(map_cursor, hasFocus() ? 2 : 1.2));
    painter.drawRect(cell(cursor_).adjusted(-1, -1, 1, 1));
}

void PackMap::resizeEvent(QResizeEvent* /*event*/) {
    tracks_ = {};
}

void PackMap::mousePressEvent(QMouseEvent* event) {
    if (const auto track = track_at(event->position() + QPointF(0.25, 0.25))) {
        emit track_chosen(*track);
    }
}

void PackMap::mouseMoveEvent(QMouseEvent* event) {
    if (const auto track = track_at(event->position()); track && *track != cursor_) {
        emit track_chosen(*track);
    }
}

void PackMap::wheelEvent(QWheelEvent* event) {
    if (!grid().isEmpty()) {
        zoom(std::pow(1.4, event->angleDelta().y() / 120.0),
             std::clamp((event->position().x() - grid().left()) / grid().width(), 0.0, 1.0));
    }
}

void PackMap::keyPressEvent(QKeyEvent* event) {
    const auto heads = static_cast<int>(heads_);
    const int tracks = static_cast<int>(cylinders_) * heads;
    const std::map<int, int> steps{
        {Qt::Key_Left, -heads},        {Qt::Key_Right, heads},         {Qt::Key_Up, -1},        {Qt::Key_Down, 1},
        {Qt::Key_PageUp, -10 * heads}, {Qt::Key_PageDown, 10 * heads}, {Qt::Key_Home, -tracks}, {Qt::Key_End, tracks}};
    if (const auto step = steps.find(event->key()); step != steps.end() && mounted_) {
        emit track_chosen(static_cast<unsigned>(std::clamp(static_cast<int>(cursor_) + step->second, 0, tracks - 1)));
    } else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Equal || event->key() == Qt::Key_Minus) {
        const unsigned cylinder = cursor_ / heads_;
        zoom(event->key() == Qt::Key_Minus ? 0.5 : 2, 0);
        show_cylinders(cylinder - cylinders_shown_ / 2, cylinders_shown_);
    } else {
        QWidget::keyPressEvent(event);
    }
}

bool PackMap::event(QEvent* event) {
    const auto* help = dynamic_cast<QHelpEvent*>(event);
    if (help == nullptr || event->type() != QEvent::ToolTip) {
        return QWidget::event(event);
    }
    QString tip;
    if (const auto track = track_at(help->pos())) {
        const view::PackArea* area = owner(*track);
        tip = "<p style='white-space:pre'>" +
              tr("Cylinder %1, head %2: %3")
                  .arg(*track / heads_)
                  .arg(*track % heads_)
                  .arg(area != nullptr ? QString::fromStdString(area->name).toHtmlEscaped() : tr("free"));
    }
    QToolTip::showText(help->globalPos(), tip, this);
    return true;
}

} // namespace glasshouse::panels
