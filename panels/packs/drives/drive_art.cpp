#include "panels/packs/drives/drive_art.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPainter>
#include <QPixmap>

namespace glasshouse::panels {
namespace {

/// How flat a circle looks from where we stand.
constexpr qreal foreshortening = 0.2;
// As shares of a disk's radius. The recorded band is drawn a little wider than it was, so that a seek shows.
constexpr qreal outermost_track = 0.93;
constexpr qreal innermost_track = 0.55;
constexpr qreal unloaded_heads = 1.05;
constexpr qreal arm_length = 0.56;
constexpr qreal hub_radius = 0.42;

QBrush turned_metal(qreal left, qreal right) {
    return linear({left, 0}, {right, 0},
                  {{0, QColor(0x55565A)}, {0.25, QColor(0xF2F2F0)}, {0.5, QColor(0xA5A6A8)}, {1, QColor(0x3A3B3E)}});
}

void paint_flat(QPainter& painter, QPointF centre, qreal radius, const QBrush& brush) {
    painter.save();
    painter.translate(centre);
    painter.scale(1, foreshortening);
    paint_disc(painter, {}, radius, brush);
    painter.restore();
}

/// A round block that stands on `base`.
void paint_drum(QPainter& painter, QPointF base, qreal radius, qreal height, const QBrush& top) {
    const QBrush side = turned_metal(base.x() - radius, base.x() + radius);
    painter.setPen(Qt::NoPen);
    painter.setBrush(side);
    painter.drawEllipse(base, radius, radius * foreshortening);
    painter.fillRect(QRectF(base.x() - radius, base.y() - height, 2 * radius, height), side);
    paint_flat(painter, base - QPointF(0, height), radius, top);
}

QBrush iron_oxide() {
    QConicalGradient sheen({}, 20);
    sheen.setStops({{0, QColor(0x7A3B14)},
                    {0.14, QColor(0x5E2A0E)},
                    {0.27, QColor(0xD48A3E)},
                    {0.36, QColor(0x7A3B14)},
                    {0.52, QColor(0x4E220B)},
                    {0.61, QColor(0xB8692A)},
                    {0.655, QColor(0xF5BC72)},
                    {0.70, QColor(0xB8692A)},
                    {0.84, QColor(0x5E2A0E)},
                    {1, QColor(0x7A3B14)}});
    return sheen;
}

} // namespace

// The outer faces of a pack are not recorded on; a cartridge's one disk is, on both.
PackPicture::PackPicture(const view::DriveState& drive, QPointF hub, qreal radius, qreal height)
    : drive_(drive), hub_(hub), radius_(radius), height_(height), disks_(std::max(drive.heads / 2, 1U) + 1) {}

qreal PackPicture::level(unsigned disk) const {
    return hub_.y() - height_ * disk / (disks_ - 1);
}

qreal PackPicture::tip_at(qreal cylinder) const {
    return hub_.x() +
           radius_ * std::lerp(outermost_track, innermost_track, cylinder / std::max(drive_.cylinders, 200U));
}

qreal PackPicture::tip_now() const {
    return drive_.ready ? tip_at(drive_.arm_cylinder) : hub_.x() + radius_ * unloaded_heads;
}

qreal PackPicture::carriage_at(qreal cylinder) const {
    return tip_at(cylinder) + radius_ * arm_length;
}

qreal PackPicture::carriage_now() const {
    return tip_now() + radius_ * arm_length;
}

QPointF PackPicture::head_place(unsigned head) const {
    const qreal gap = height_ / (disks_ - 1);
    const unsigned from_top = head / 2;
    return {tip_now(), hub_.y() - height_ + gap * (from_top + (head % 2 == 0 ? 0.25 : 0.75))};
}

QRectF PackPicture::disk_bounds() const {
    return centred({2.04 * radius_, (2 * foreshortening + 0.16) * radius_});
}

void PackPicture::paint_spindle(QPainter& painter) const {
    const QPointF base = hub_ + QPointF(0, radius_ * 0.1);
    paint_flat(
        painter, base, radius_ * 1.12,
        radial({}, radius_ * 1.12,
               {{0, QColor(0x08090A)}, {0.9, QColor(0x141619)}, {0.97, QColor(0x6B6F75)}, {1, QColor(0x25282C)}}));
    paint_drum(painter, base, radius_ * 0.36, radius_ * 0.05, chrome({}));
    paint_drum(painter, base - QPointF(0, radius_ * 0.05), radius_ * 0.09, radius_ * 0.12, chrome({}));
}

void PackPicture::paint_disk(QPainter& painter) const {
    const qreal thickness = std::max(radius_ * 0.013, 0.45);
    paint_flat(painter, {0, thickness * 3.2}, radius_ * 0.99, shade(105));
    paint_flat(
        painter, {0, thickness}, radius_,
        linear({-radius_, 0}, {radius_, 0},
               {{0, QColor(0x8A5A30)}, {0.28, QColor(0xFFE6BC)}, {0.6, QColor(0xC08A50)}, {1, QColor(0x6A3F1C)}}));
    paint_flat(painter, {}, radius_, iron_oxide());
}

void PackPicture::paint_arm(QPainter& painter, unsigned gap) const {
    const qreal pitch = height_ / (disks_ - 1);
    const qreal middle = level(gap) - pitch / 2;
    const qreal tip = tip_now();
    const qreal root = carriage_now();
    const qreal half = std::min(pitch * 0.2, radius_ * 0.022);
    painter.setPen(Qt::NoPen);
    painter.setBrush(linear({0, middle - half}, {0, middle + half},
                            {{0, QColor(0xFFFFFF)}, {0.5, QColor(0xC2C6CA)}, {1, QColor(0x64686E)}}));
    painter.drawPolygon(QPolygonF{
        {tip, middle - half * 0.45}, {root, middle - half}, {root, middle + half}, {tip, middle + half * 0.45}});
    painter.setBrush(QColor(0xF4EFDF));
    painter.drawRoundedRect(centred({radius_ * 0.06, pitch * 0.56}).translated(tip, middle), half / 2, half / 2);
}

void PackPicture::paint_carriage(QPainter& painter) const {
    const QRectF block(carriage_now(), hub_.y() - height_ - radius_ * 0.03, radius_ * 0.13, height_ + radius_ * 0.13);
    painter.fillRect(block, turned_metal(block.left() - block.width() * 0.2, block.right()));
    paint_bevel(painter, block, radius_ * 0.01, 130);
    for (unsigned gap = 0; gap + 1 < disks_ && radius_ > 50; ++gap) {
        paint_disc(painter, {block.center().x(), (level(gap) + level(gap + 1)) / 2}, radius_ * 0.013, shade(170));
    }
}

void PackPicture::paint_top(QPainter& painter) const {
    const QPointF top(hub_.x(), level(disks_ - 1));
    paint_flat(painter, top + QPointF(radius_ * 0.03, radius_ * 0.012), radius_ * (hub_radius + 0.03), shade(110));
    paint_drum(painter, top, radius_ * hub_radius, radius_ * 0.045, chrome({}));
    const QPointF lid = top - QPointF(0, radius_ * 0.045);
    paint_flat(painter, lid, radius_ * 0.33, QColor(0x1B1D21));
    // At 2,400 turns a minute the label and the bolts are only rings.
    if (drive_.ready) {
        paint_flat(painter, lid, radius_ * 0.29,
                   radial({}, radius_ * 0.29,
                          {{0.45, shine(0)}, {0.6, shine(110)}, {0.72, shine(40)}, {0.85, shine(120)}, {1, shine(0)}}));
    } else {
        for (int bolt = 0; bolt < 6; ++bolt) {
            const QPointF place = polar(15 + 60 * bolt, radius_ * 0.24);
            paint_flat(painter, lid + QPointF(place.x(), place.y() * foreshortening), radius_ * 0.04, QColor(0xD9D9D4));
        }
    }
    paint_drum(painter, lid, radius_ * 0.09, radius_ * 0.04, chrome({}));
}

void PackPicture::paint_stack(QPainter& painter, const QPixmap* disk) const {
    for (unsigned each = 0; each < disks_; ++each) {
        const QPointF centre(hub_.x(), level(each));
        if (drive_.mounted && disk != nullptr) {
            painter.drawPixmap(disk_bounds().translated(centre), *disk, disk->rect());
        } else if (drive_.mounted) {
            painter.translate(centre);
            paint_disk(painter);
            painter.translate(-centre);
        }
        if (each + 1 < disks_) {
            paint_arm(painter, each);
        }
    }
    if (drive_.mounted) {
        // The disks would hide the heads, so the arms show faintly through them.
        painter.setOpacity(0.42);
        for (unsigned gap = 0; gap + 1 < disks_; ++gap) {
            paint_arm(painter, gap);
        }
        painter.setOpacity(1);
        paint_top(painter);
    }
    paint_carriage(painter);
}

void paint_indicator(QPainter& painter, const QRectF& box, const QColor& lens, bool lit, const QString& legend) {
    const qreal edge = box.height() * 0.07;
    if (lit) {
        QColor halo = lens;
        halo.setAlpha(34);
        painter.setPen(Qt::NoPen);
        painter.setBrush(halo);
        for (int ring = 2; ring <= 4; ++ring) {
            const qreal spread = edge * ring;
            painter.drawRoundedRect(box.adjusted(-spread, -spread, spread, spread), spread, spread);
        }
    }
    painter.fillRect(box.adjusted(-edge, -edge, edge, edge), QColor(0x111214));
    const QColor face = lit ? lens : lens.darker(340);
    painter.fillRect(box, radial(box.center(), box.width() * 0.7,
                                 {{0, face.lighter(lit ? 155 : 115)}, {0.6, face}, {1, face.darker(130)}}));
    paint_bevel(painter, box, edge, 70);
    const qreal letters = box.height() * (legend.contains('|') ? 0.24 : 0.46);
    Lettering{.height = letters, .ink = lit ? QColor(0x10140E) : shine(150), .max_width = box.width() * 0.84}.print(
        painter, box.center(), legend);
}

QTransform fitted(QSizeF units, const QRectF& area) {
    const qreal scale = std::min(area.width() / units.width(), area.height() / units.height());
    return QTransform::fromTranslate(area.center().x() - units.width() * scale / 2,
                                     area.center().y() - units.height() * scale / 2)
        .scale(scale, scale);
}

} // namespace glasshouse::panels
