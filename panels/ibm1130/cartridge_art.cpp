#include "panels/ibm1130/cartridge_art.hpp"

#include "panels/packs/drives/drive_art.hpp"
#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QPainter>

namespace glasshouse::panels {

CartridgePicture::CartridgePicture(const Flashes& flashes) : flashes_(flashes) {
    setObjectName("cartridge_picture");
    setAccessibleName(tr("The 1130's disk drive"));
    setToolTip(tr("The arm's two heads read the two sides of one disk. Reads flash white, and writes red."));
    setMinimumSize(110, 80);
    connect(&flashes, &Flashes::changed, this, qOverload<>(&QWidget::update));
}

void CartridgePicture::show_drive(const view::DriveState& drive) {
    drive_ = drive;
    update();
}

qreal CartridgePicture::radius_of(unsigned cylinder) const {
    return 80 - 36.0 * cylinder / std::max(drive_.cylinders, 1U);
}

void CartridgePicture::paint_cartridge(QPainter& painter) const {
    paint_round_shadow(painter, {3, 4}, 102, 190);
    paint_disc(painter, {}, 94, linear({-70, -70}, {70, 70}, {{0, QColor(0xF4F1E6)}, {1, QColor(0xB9B5A8)}}));
    paint_disc(painter, {}, 87, QColor(0x1B1715));
    QConicalGradient oxide({}, 35);
    oxide.setStops({{0, QColor(0x6E3F22)},
                    {0.25, QColor(0xB9763F)},
                    {0.5, QColor(0x6E3F22)},
                    {0.75, QColor(0xA96A39)},
                    {1, QColor(0x6E3F22)}});
    paint_disc(painter, {}, 85, oxide);
    paint_disc(painter, {}, 36, chrome({}));
    paint_disc(painter, {}, 31, QColor(0xEFEBDD));
    Lettering{.height = 6}.print(painter, {0, -12}, "2315");
    Lettering{.height = 12, .display = true}.print(painter, {0, 5}, QString::fromStdString(drive_.serial));
    painter.setBrush(Qt::NoBrush);
    for (const auto& [track, flash] : flashes_.by_track()) {
        const qreal radius = radius_of(track / std::max(drive_.heads, 1U));
        painter.setPen(QPen(flash.colour(0.8F), 1.4));
        painter.drawEllipse(QPointF(), radius, radius);
    }
    painter.setPen(Qt::NoPen);
}

void CartridgePicture::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.fillRect(rect(), linear({}, QPointF(0, height()), {{0, QColor(0x4A515B)}, {1, QColor(0x272B32)}}));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setTransform(fitted({290, 210}, rect()));
    painter.translate(105, 105);
    if (drive_.mounted) {
        paint_cartridge(painter);
    } else {
        paint_disc(painter, {}, 94, shade(110));
        paint_disc(painter, {}, 18, chrome({}));
    }
    const qreal head = drive_.ready ? radius_of(drive_.arm_cylinder) : 98;
    painter.fillRect(QRectF(104, -26, 74, 52), QColor(0x1D1E21));
    paint_bevel(painter, {104, -26, 74, 52}, 1.2, 60);
    for (const qreal rail : {-14.0, 11.0}) {
        painter.fillRect(QRectF(106, rail, 70, 3), QColor(0x8D9196));
    }
    const QBrush steel = linear({0, -10}, {0, 10}, {{0, QColor(0xECEEF0)}, {1, QColor(0x83878C)}});
    paint_box_shadow(painter, {head + 2, -1, 64, 10}, 3, 130);
    painter.setBrush(steel);
    painter.drawPolygon(QPolygonF{{head - 3, -3}, {head + 62, -8}, {head + 62, 8}, {head - 3, 3}});
    painter.drawRoundedRect(QRectF(head + 60, -18, 17, 36), 2, 2);
    paint_disc(painter, {head, 0}, 3.6, QColor(0xF7F4EC));
    Lettering{.height = 7, .ink = shine(230)}.print(painter, {141, 42}, tr("CYLINDER %1").arg(drive_.arm_cylinder));
}

} // namespace glasshouse::panels
