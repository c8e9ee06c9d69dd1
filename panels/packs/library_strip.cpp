#include "panels/packs/library_strip.hpp"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace glasshouse::panels {
namespace {

constexpr qreal strip_margin = 5;

} // namespace

LibraryStrip::LibraryStrip(const Flashes& flashes, QWidget* parent) : QWidget(parent), flashes_(flashes) {
    setObjectName("library_strip");
    setAccessibleName(tr("Places of the library's members"));
    setMinimumHeight(36);
    slide_.setStartValue(0.0);
    slide_.setEndValue(1.0);
    slide_.setDuration(700);
    slide_.setEasingCurve(QEasingCurve::InOutCubic);
    connect(&slide_, &QVariantAnimation::valueChanged, this, qOverload<>(&QWidget::update));
    connect(&flashes_, &Flashes::changed, this, qOverload<>(&QWidget::update));
}

void LibraryStrip::show_library(const view::PackArea& area, const view::LibraryContents& library) {
    if (area == area_ && library == library_) {
        return;
    }
    slide_.stop();
    before_.clear();
    // Only a condensing moves a member toward the front; one that is saved again is a new copy at the end.
    for (const view::MemberPlace& member : library.members) {
        const auto old = std::ranges::find(library_.members, member.name, &view::MemberPlace::name);
        if (library.unit == library_.unit && library.name == library_.name && old != library_.members.end() &&
            old->stretch.from > member.stretch.from) {
            before_[member.name] = old->stretch;
        }
    }
    area_ = area;
    library_ = library;
    if (!before_.empty() && isVisible()) {
        slide_.start();
    }
    update();
}

void LibraryStrip::select_member(const std::string& name) {
    selected_ = name;
    update();
}

/// As many as make a track about five times as wide as it is high.
unsigned LibraryStrip::columns() const {
    const double wanted = std::sqrt(area_.tracks * static_cast<double>(width()) / std::max(height(), 1) / 5);
    return std::max(static_cast<unsigned>(std::ceil(wanted)), 1U);
}

std::vector<QRectF> LibraryStrip::boxes(view::Stretch stretch) const {
    const QRectF all = QRectF(rect()).adjusted(strip_margin, strip_margin, -strip_margin, -strip_margin);
    const double across = columns();
    const double pitch = std::min(all.height() / std::max(std::ceil(area_.tracks / across), 1.0), 40.0);
    const double gap = std::min(pitch * 0.14, 3.0);
    std::vector<QRectF> rows;
    for (auto row = static_cast<int>(stretch.from / across); row * across < stretch.to; ++row) {
        const double left = std::max(stretch.from / across - row, 0.0);
        const double right = std::min(stretch.to / across - row, 1.0);
        rows.emplace_back(all.left() + left * all.width(), all.top() + row * pitch, (right - left) * all.width(),
                          pitch - gap);
    }
    return rows;
}

view::Stretch LibraryStrip::shown_stretch(const view::MemberPlace& member) const {
    const auto old = before_.find(member.name);
    if (old == before_.end() || slide_.state() != QAbstractAnimation::Running) {
        return member.stretch;
    }
    const double share = slide_.currentValue().toDouble();
    return {std::lerp(old->second.from, member.stretch.from, share),
            std::lerp(old->second.to, member.stretch.to, share)};
}

void LibraryStrip::paint_stretch(QPainter& painter, view::Stretch stretch, const QBrush& brush,
                                 const QString& name) const {
    QRectF widest;
    for (const QRectF& box : boxes(stretch)) {
        painter.fillRect(box.adjusted(0, 0, box.width() > 3 ? -1 : 0, 0), brush);
        widest = box.width() > widest.width() ? box : widest;
    }
    if (widest.height() >= 9 && widest.width() > 22) {
        painter.setPen(QColor(0x0E1013));
        painter.drawText(widest.adjusted(3, -3, 0, 3), Qt::AlignVCenter,
                         painter.fontMetrics().elidedText(name, Qt::ElideRight, static_cast<int>(widest.width()) - 4));
    }
}

void LibraryStrip::paint_flashes(QPainter& painter) const {
    for (const auto& [track, flash] : flashes_.by_track()) {
        double ahead = 0;
        for (const view::TrackRun& run : area_.extents) {
            if (track >= run.first && track - run.first < run.count) {
                const double place = ahead + (track - run.first);
                paint_stretch(painter, {place, place + 1}, flash.colour(0.75F), {});
            }
            ahead += run.count;
        }
    }
}

void LibraryStrip::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), map_ground);
    QFont small = font();
    small.setPixelSize(10);
    painter.setFont(small);
    for (unsigned track = 0; track < area_.tracks; ++track) {
        paint_stretch(painter, {track + 0.0, track + 1.0}, free_track, {});
    }
    paint_stretch(painter, library_.used, QBrush(QColor(0x77808C), Qt::BDiagPattern), {});
    paint_stretch(painter, library_.directory, QColor(0xD8CFB4), tr("directory"));
    for (const view::MemberPlace& member : library_.members) {
        paint_stretch(painter, shown_stretch(member), colours_.of(member.name), QString::fromStdString(member.name));
    }
    paint_flashes(painter);
    const auto selected = std::ranges::find(library_.members, selected_, &view::MemberPlace::name);
    if (selected != library_.members.end()) {
        painter.setPen(QPen(map_cursor, 2));
        for (const QRectF& box : boxes(shown_stretch(*selected))) {
            painter.drawRect(box);
        }
    }
}

const view::MemberPlace* LibraryStrip::member_at(QPointF point) const {
    const auto found = std::ranges::find_if(library_.members, [&](const view::MemberPlace& member) {
        return std::ranges::any_of(boxes(member.stretch), [&](const QRectF& box) { return box.contains(point); });
    });
    return found == library_.members.end() ? nullptr : &*found;
}

void LibraryStrip::mousePressEvent(QMouseEvent* event) {
    if (const view::MemberPlace* member = member_at(event->position())) {
        emit member_chosen(QString::fromStdString(member->name));
    }
}

bool LibraryStrip::event(QEvent* event) {
    const auto* help = dynamic_cast<QHelpEvent*>(event);
    if (help == nullptr || event->type() != QEvent::ToolTip) {
        return QWidget::event(event);
    }
    const view::MemberPlace* member = member_at(help->pos());
    QToolTip::showText(help->globalPos(),
                       member != nullptr
                           ? "<p>" + QString::fromStdString(member->name).toHtmlEscaped()
                           : tr("Each box is a track. Hatched space is dead until the library is condensed."),
                       this);
    return true;
}

} // namespace glasshouse::panels
