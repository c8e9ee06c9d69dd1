#include "panels/packs/drives/drive_close_up.hpp"

#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QAbstractButton>
#include <QHelpEvent>
#include <QPainter>
#include <QPainterPath>
#include <QToolTip>

namespace glasshouse::panels {
namespace {

constexpr QRectF operator_panel{14, 222, 372, 58};
constexpr QRectF ready_lens{28, 234, 56, 34};
constexpr QRectF select_lock_lens{94, 234, 46, 34};
constexpr QRectF start_stop_place{152, 224, 50, 54};
constexpr QRectF meter_switch_place{204, 224, 50, 54};
constexpr QRectF read_only_place{256, 224, 56, 54};
constexpr QRectF actuator_housing{352, 72, 22, 112};
constexpr qreal scale_top = 29;

/// Takes the clicks and the focus for a switch that the close-up draws.
class SwitchCover : public QAbstractButton {
public:
    SwitchCover(const QString& name, const QString& title, const QString& tip, QWidget* parent)
        : QAbstractButton(parent) {
        setObjectName(name);
        setAccessibleName(title);
        setToolTip(tip);
        setCursor(Qt::PointingHandCursor);
        setFocusPolicy(Qt::TabFocus);
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        if (hasFocus()) {
            QPainter painter(this);
            painter.setPen(QPen(QColor(0xFFB53D), 1, Qt::DotLine));
            painter.drawRect(rect().adjusted(0, 0, -1, -1));
        }
    }
};

void paint_rocker(QPainter& painter, const QRectF& place, const QString& above, const QString& below, bool up) {
    const auto legend = [&](bool chosen) {
        return Lettering{.height = 5.6, .ink = shine(chosen ? 245 : 120), .max_width = place.width() - 4};
    };
    legend(up).print(painter, {place.center().x(), place.top() + 7}, above);
    legend(!up).print(painter, {place.center().x(), place.bottom() - 7}, below);
    const QRectF rocker = centred({22, 26}).translated(place.center());
    painter.fillRect(rocker.adjusted(-1.6, -1.6, 1.6, 1.6), QColor(0x0B0C0D));
    // The end that is pressed in lies in shadow.
    painter.fillRect(rocker,
                     linear(up ? rocker.topLeft() : rocker.bottomLeft(), up ? rocker.bottomLeft() : rocker.topLeft(),
                            {{0, QColor(0x85837C)},
                             {0.48, QColor(0xB9B6AD)},
                             {0.52, QColor(0xE2DFD5)},
                             {0.88, QColor(0xFFFDF4)},
                             {0.9, QColor(0x9B988F)},
                             {1, QColor(0x6F6D67)}}));
    paint_bevel(painter, rocker, 0.8, 60);
}

void paint_rod(QPainter& painter, const QRectF& rod) {
    painter.fillRect(rod, linear(rod.topLeft(), rod.bottomLeft(),
                                 {{0, QColor(0x8C8F94)}, {0.3, QColor(0xF4F4F2)}, {1, QColor(0x3C3E42)}}));
}

void paint_door(QPainter& painter, const QRectF& door, const QColor& paint) {
    painter.fillRect(door,
                     linear(door.topLeft(), door.bottomRight(), {{0, paint.lighter(116)}, {1, paint.darker(122)}}));
    paint_bevel(painter, door, 1.4, 80);
}

} // namespace

DriveCloseUp::DriveCloseUp(const Flashes& flashes, QWidget* parent)
    : QWidget(parent), flashes_(flashes),
      start_stop_(new SwitchCover("start_stop", tr("START and STOP switch"),
                                  tr("STOP takes the pack off. START asks for one to put on."), this)),
      read_only_(new SwitchCover("read_only", tr("READ ONLY switch"),
                                 tr("Protects the pack from writing. The real drive had no such switch."), this)) {
    setObjectName("drive_close_up");
    setAccessibleName(tr("The selected drive"));
    connect(start_stop_, &QAbstractButton::clicked, this, &DriveCloseUp::start_stop_pressed);
    connect(read_only_, &QAbstractButton::clicked, this, &DriveCloseUp::read_only_pressed);
    connect(&flashes_, &Flashes::changed, this,
            [this] { update(fitted(units, rect()).mapRect(window()).toAlignedRect()); });
}

void DriveCloseUp::show_drive(view::DriveState drive) {
    drive.visits.clear();
    drive.changes = 0;
    drive.seeking = false;
    const bool moved = std::exchange(drive_.arm_cylinder, drive.arm_cylinder) != drive.arm_cylinder;
    if (drive != drive_) {
        drive_ = std::move(drive);
        still_ = {};
        update();
    } else if (moved) {
        update(fitted(units, rect()).mapRect(window()).toAlignedRect());
    }
}

PackPicture DriveCloseUp::picture() const {
    return {drive_, {152, 166}, 112, is_drawer(drive_) ? 100.0 : 84.0};
}

QRectF DriveCloseUp::window() const {
    return is_drawer(drive_) ? QRectF(22, 18, 356, 194) : QRectF(20, 12, 360, 200);
}

void DriveCloseUp::resizeEvent(QResizeEvent* /*event*/) {
    still_ = {};
    start_stop_->setGeometry(fitted(units, rect()).mapRect(start_stop_place).toRect());
    read_only_->setGeometry(fitted(units, rect()).mapRect(read_only_place).toRect());
}

bool DriveCloseUp::event(QEvent* event) {
    const auto* help = dynamic_cast<QHelpEvent*>(event);
    if (help == nullptr || event->type() != QEvent::ToolTip) {
        return QWidget::event(event);
    }
    const QPointF at = fitted(units, rect()).inverted().map(QPointF(help->pos()));
    QString tip;
    if (ready_lens.contains(at)) {
        tip = tr("Ready: lit while the drive has a pack and power.");
    } else if (select_lock_lens.contains(at)) {
        tip = tr("SELECT LOCK tells of a fault in the drive's circuits. Those are not modelled, so it stays dark.");
    } else if (meter_switch_place.contains(at)) {
        tip = tr("The drive's use meter is not modelled, so this switch stays at ENABLE.");
    } else if (window().contains(at)) {
        tip = drive_.ready ? tr("The heads are at cylinder %1.").arg(drive_.arm_cylinder)
                           : tr("The heads are drawn back.");
    }
    QToolTip::showText(help->globalPos(), tip, this);
    return true;
}

void DriveCloseUp::paint_cabinet(QPainter& painter) {
    paint_box_shadow(painter, {16, 224, 372, 103}, 5, 170);
    painter.setBrush(linear({0, 128}, {0, 222}, {{0, QColor(0x8F8D87)}, {1, QColor(0xE9E6DD)}}));
    painter.setPen(Qt::NoPen);
    painter.drawPolygon(QPolygonF{{24, 140}, {378, 140}, {390, 216}, {10, 216}});
    painter.fillRect(QRectF(10, 216, 380, 6),
                     linear({0, 216}, {0, 222}, {{0, QColor(0xFBF9F2)}, {1, QColor(0xA5A39B)}}));
    painter.setBrush(QColor(0x24272C));
    painter.drawPolygon(QPolygonF{{28, 143}, {375, 143}, {380, 210}, {21, 210}});
    paint_door(painter, {14, 281, 372, 45}, cabinet_blue);
}

void DriveCloseUp::paint_drawer(QPainter& painter) const {
    const QRectF front(10, 6, 380, 320);
    paint_box_shadow(painter, front.translated(1, 2), 4, 170);
    paint_door(painter, front, QColor(0xD2CFC6));
    painter.fillRect(
        window(),
        linear(window().topLeft(), window().bottomLeft(),
               {{0, QColor(0x111317)}, {0.66, QColor(0x2A2E35)}, {0.67, QColor(0x1B1E22)}, {1, QColor(0x33373E)}}));
    const QRectF handle(30, 292, 190, 20);
    paint_box_shadow(painter, handle.translated(1, 4), 2.5, 130);
    painter.setBrush(
        linear(handle.topLeft(), handle.bottomLeft(),
               {{0, QColor(0xFFFFFF)}, {0.45, QColor(0xB4B5B6)}, {0.55, QColor(0x67696C)}, {1, QColor(0xD5D5D2)}}));
    painter.drawRoundedRect(handle, 3, 3);
}

void DriveCloseUp::paint_operator_panel(QPainter& painter) const {
    painter.fillRect(operator_panel, linear(operator_panel.topLeft(), operator_panel.bottomLeft(),
                                            {{0, QColor(0x41444A)}, {1, QColor(0x222428)}}));
    paint_bevel(painter, operator_panel, 1, 60);
    paint_indicator(painter, ready_lens, QColor(0x4BE06A), drive_.ready, QString::fromStdString(drive_.unit.text()));
    paint_indicator(painter, select_lock_lens, QColor(0xFF4632), false, "SELECT|LOCK");
    paint_rocker(painter, start_stop_place, "START", "STOP", drive_.mounted);
    paint_rocker(painter, meter_switch_place, "ENABLE", "DISABLE", true);
    paint_rocker(painter, read_only_place, "READ/WRITE", "READ ONLY", !drive_.write_protected);
    Lettering{.height = 14, .ink = shine(235), .display = true}.print(painter, {348, operator_panel.center().y()},
                                                                      QString::fromStdString(drive_.device));
    if (drive_.mounted) {
        const QRectF card(262, 289, 108, 28);
        paint_box_shadow(painter, card.translated(0.5, 1), 1.2, 130);
        painter.fillRect(card, QColor(0xFBF6E4));
        painter.fillRect(QRectF(card.topLeft(), QSizeF(6, card.height())),
                         QColor(drive_.write_protected ? 0xC9372A : 0xD9D2B8));
        Lettering{.height = 12, .max_width = 90}.print(
            painter, card.center() + QPointF(3, 0),
            drive_.serial.empty() ? tr("NO LABEL") : QString::fromStdString(drive_.serial).replace('|', ' '));
    }
}

/// The rail that the carriage rides on, what drives it, and the scale over it.
void DriveCloseUp::paint_actuator(QPainter& painter) const {
    const PackPicture pack = picture();
    const QRectF& housing = actuator_housing;
    const qreal left = pack.carriage_at(200) - 4;
    paint_rod(painter, QRectF(QPointF(left, 177), QPointF(housing.left(), 183)));
    paint_door(painter, housing, QColor(0x5C6168));
    for (int fin = 0; fin < 12; ++fin) {
        painter.fillRect(QRectF(housing.left() + 3, housing.top() + 8 + 8.4 * fin, 16, 2), shade(110));
    }
    const QRectF plate(left - 3, scale_top, housing.right() - left + 3, 19);
    painter.fillRect(QRectF(housing.left() + 7, plate.bottom(), 8, housing.top() - plate.bottom()), QColor(0x484C52));
    paint_door(painter, plate, QColor(0xDDDAD0));
    for (int cylinder = 0; cylinder <= 200; cylinder += 20) {
        const qreal x = pack.carriage_at(cylinder) + 7;
        const qreal length = cylinder % 100 == 0 ? 7 : 4;
        painter.fillRect(QRectF(x - 0.35, plate.bottom() - length, 0.7, length), QColor(0x161616));
        if (cylinder % 100 == 0) {
            Lettering{.height = 6}.print(painter, {x, plate.top() + 6.5}, QString::number(cylinder));
        }
    }
    Lettering{.height = 6}.print(painter, {plate.right() - 17, plate.center().y()}, "CYL");
}

void DriveCloseUp::render_still_parts() {
    const qreal ratio = devicePixelRatioF();
    const QTransform to_pixels = fitted(units, rect());
    still_ = QPixmap(size() * ratio);
    still_.setDevicePixelRatio(ratio);
    still_.fill(Qt::transparent);
    QPainter painter(&still_);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setTransform(to_pixels);
    if (is_drawer(drive_)) {
        paint_drawer(painter);
    } else {
        paint_cabinet(painter);
    }
    picture().paint_spindle(painter);
    paint_actuator(painter);
    paint_operator_panel(painter);

    const QRectF bounds = picture().disk_bounds();
    disk_ = QPixmap((bounds.size() * to_pixels.m11() * ratio).toSize().expandedTo({1, 1}));
    disk_.fill(Qt::transparent);
    QPainter disk(&disk_);
    disk.setRenderHint(QPainter::Antialiasing);
    disk.scale(disk_.width() / bounds.width(), disk_.height() / bounds.height());
    disk.translate(-bounds.topLeft());
    picture().paint_disk(disk);
}

void DriveCloseUp::paint_moving_parts(QPainter& painter) const {
    const PackPicture pack = picture();
    const qreal pointer = pack.carriage_now() + 7;
    painter.fillRect(QRectF(pointer - 1, scale_top + 24, 2, 40), QColor(0xB9BBBD));
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(0xE8402C));
    painter.drawPolygon(
        QPolygonF{{pointer, scale_top + 15}, {pointer + 4, scale_top + 26}, {pointer - 4, scale_top + 26}});
    paint_rod(painter, QRectF(QPointF(pointer, 119), QPointF(actuator_housing.left(), 128)));
    pack.paint_stack(painter, &disk_);

    const auto flash = flashes_.by_track().find(flashes_.latest());
    if (drive_.ready && flash != flashes_.by_track().end()) {
        const QPointF head = pack.head_place(flash->first % std::max(drive_.heads, 1U));
        const Flashes::Flash& light = flash->second;
        paint_disc(painter, head, 13,
                   radial(head, 13, {{0, light.colour()}, {0.25, light.colour(0.8F)}, {1, light.colour(0)}}));
    }
}

void DriveCloseUp::paint_glass(QPainter& painter) const {
    const QRectF glass = window();
    QPainterPath outline;
    if (is_drawer(drive_)) {
        outline.addRect(glass);
        paint_recess(painter, glass, 5);
    } else {
        outline.moveTo(glass.left() + 1, glass.bottom() - 1);
        outline.lineTo(glass.left() + 5, glass.top() + 30);
        outline.quadTo(glass.left() + 6, glass.top() + 2, glass.left() + 36, glass.top() + 2);
        outline.lineTo(glass.right() - 20, glass.top() + 2);
        outline.quadTo(glass.right() - 2, glass.top() + 2, glass.right() - 2, glass.top() + 20);
        outline.lineTo(glass.right() - 1, glass.bottom() - 1);
        outline.closeSubpath();
        painter.strokePath(outline, QPen(shine(120), 1.2));
    }
    painter.fillPath(outline, linear(glass.topLeft(), glass.topLeft() + QPointF(250, 120),
                                     {{0, shine(40)},
                                      {0.26, shine(16)},
                                      {0.265, shine(3)},
                                      {0.34, shine(3)},
                                      {0.345, shine(15)},
                                      {0.4, shine(11)},
                                      {0.405, shine(2)},
                                      {1, shine(5)}}));
}

void DriveCloseUp::paintEvent(QPaintEvent* /*event*/) {
    if (drive_.device.empty()) {
        return;
    }
    if (still_.isNull() || still_.devicePixelRatio() != devicePixelRatioF()) {
        render_still_parts();
    }
    QPainter painter(this);
    painter.drawPixmap(0, 0, still_);
    painter.setRenderHints(QPainter::Antialiasing | QPainter::SmoothPixmapTransform);
    painter.setTransform(fitted(units, rect()));
    paint_moving_parts(painter);
    paint_glass(painter);
}

} // namespace glasshouse::panels
