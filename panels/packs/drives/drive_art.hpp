#pragma once

// The parts that the small and the large pictures of a drive share.

#include "engine/view/disks.hpp"

#include <QColor>
#include <QRectF>
#include <QTransform>

class QPainter;
class QPixmap;

namespace glasshouse::panels {

/// Whether this kind of drive is a drawer in a bank, and not a cabinet of its own.
inline bool is_drawer(const view::DriveState& drive) {
    return drive.device == "2314";
}

/// The blue of the cabinets' doors.
inline constexpr QColor cabinet_blue{0x2E, 0x66, 0x9E};

/// A pack on its spindle, seen from a little above, with the access mechanism to its right.
class PackPicture {
public:
    /// `hub` is the centre of the lowest disk, and `height` reaches from there to the highest.
    PackPicture(const view::DriveState& drive, QPointF hub, qreal radius, qreal height);

    void paint_spindle(QPainter& painter) const;
    /// Draws a disk about the origin, within `disk_bounds`.
    void paint_disk(QPainter& painter) const;
    QRectF disk_bounds() const;
    /// The disks and the arms between them. `disk` is a picture of `disk_bounds`, or null to have each drawn afresh.
    void paint_stack(QPainter& painter, const QPixmap* disk) const;
    /// Where one of the heads is, hidden though it may be by the disk above it.
    QPointF head_place(unsigned head) const;
    /// The left edge of the carriage when the heads are at a cylinder.
    qreal carriage_at(qreal cylinder) const;
    qreal carriage_now() const;

private:
    qreal level(unsigned disk) const;
    qreal tip_at(qreal cylinder) const;
    qreal tip_now() const;
    void paint_arm(QPainter& painter, unsigned gap) const;
    void paint_carriage(QPainter& painter) const;
    void paint_top(QPainter& painter) const;

    const view::DriveState& drive_;
    QPointF hub_;
    qreal radius_;
    qreal height_;
    unsigned disks_;
};

/// A square lens with a legend, lit from behind.
void paint_indicator(QPainter& painter, const QRectF& box, const QColor& lens, bool lit, const QString& legend);
/// Scales the painter so that a drawing of `units` fills as much of `area` as it can, in the middle.
QTransform fitted(QSizeF units, const QRectF& area);

} // namespace glasshouse::panels
