#include "panels/packs/drives/drive_bank.hpp"

#include "panels/packs/drives/drive_art.hpp"
#include "panels/parts/lettering.hpp"
#include "panels/parts/shading.hpp"

#include <QAbstractButton>
#include <QPainter>

namespace glasshouse::panels {
namespace {

constexpr QSizeF drawer_units{84, 60};
constexpr QSizeF cabinet_units{84, 92};
constexpr qreal control_unit_width = 44;
const QColor ready_green(0x4BE06A);

} // namespace

class SmallDrive : public QAbstractButton {
public:
    explicit SmallDrive(QWidget* parent) : QAbstractButton(parent) {
        setCheckable(true);
        setAutoExclusive(true);
        setCursor(Qt::PointingHandCursor);
    }

    const view::DriveState& state() const { return state_; }

    void show_state(view::DriveState state) {
        state.visits.clear();
        state.changes = 0;
        state.seeking = false;
        if (state == state_) {
            return;
        }
        const bool same_pack =
            state.unit == state_.unit && state.mounted == state_.mounted && state.serial == state_.serial;
        state_ = std::move(state);
        if (!same_pack) {
            const QString address = QString::fromStdString(state_.unit.text());
            const QString name =
                DriveBank::tr("%1 at %2, %3").arg(QString::fromStdString(state_.device), address, pack());
            setObjectName("drive_" + address);
            setAccessibleName(name);
            setToolTip("<p style='white-space:pre'>" + name.toHtmlEscaped());
        }
        update();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const QSizeF units = is_drawer(state_) ? drawer_units : cabinet_units;
        painter.scale(width() / units.width(), height() / units.height());
        if (is_drawer(state_)) {
            paint_drawer(painter);
        } else {
            paint_cabinet(painter);
        }
        if (isChecked() || hasFocus()) {
            painter.setBrush(Qt::NoBrush);
            painter.setPen(QPen(QColor(0xFFB53D), hasFocus() ? 3 : 2, isChecked() ? Qt::SolidLine : Qt::DotLine));
            painter.drawRoundedRect(QRectF({}, units).adjusted(1.3, 1.3, -1.3, -1.3), 2.5, 2.5);
        }
    }

private:
    QString pack() const {
        if (!state_.mounted) {
            return DriveBank::tr("empty");
        }
        return state_.serial.empty() ? DriveBank::tr("no label") : QString::fromStdString(state_.serial);
    }

    QString legend() const { return state_.mounted ? pack().toUpper().replace('|', ' ') : QString(); }

    void paint_drawer(QPainter& painter) const {
        const QRectF front(1, 1, 82, 58);
        painter.fillRect(front, linear({0, 0}, {0, 60}, {{0, QColor(0xE4E1D8)}, {1, QColor(0xBDBAB1)}}));
        paint_bevel(painter, front, 0.8, 120);
        const QRectF window(5, 5, 74, 34);
        painter.fillRect(window, QColor(0x1A1D22));
        painter.setClipRect(window);
        const PackPicture picture(state_, {33, 31}, 23, 17);
        picture.paint_spindle(painter);
        picture.paint_stack(painter, nullptr);
        painter.setClipping(false);
        paint_recess(painter, window, 2);
        paint_indicator(painter, {5.5, 42.5, 26, 13.5}, ready_green, state_.ready, {});
        Lettering{.height = 9, .ink = state_.ready ? QColor(0x10140E) : shine(215)}.print(
            painter, {18.5, 49.3}, QString::fromStdString(state_.unit.text()));
        Lettering{.height = 8, .max_width = 43}.print(painter, {57, 49.3}, legend());
    }

    void paint_cabinet(QPainter& painter) const {
        paint_box_shadow(painter, {8, 84, 68, 5}, 2.5, 200);
        painter.fillRect(QRectF(10, 82, 64, 6), QColor(0x141517));
        const QRectF door(6, 56, 72, 28);
        painter.fillRect(door, linear(door.topLeft(), door.bottomRight(),
                                      {{0, cabinet_blue.lighter(118)}, {1, cabinet_blue.darker(125)}}));
        paint_bevel(painter, door, 0.8, 70);
        painter.setBrush(linear({0, 26}, {0, 40}, {{0, QColor(0xA9A79F)}, {1, QColor(0xE9E6DD)}}));
        painter.drawPolygon(QPolygonF{{11, 26}, {73, 26}, {79, 40}, {5, 40}});
        painter.fillRect(QRectF(5, 40, 74, 16),
                         linear({0, 40}, {0, 56}, {{0, QColor(0x45484E)}, {1, QColor(0x26282C)}}));

        const PackPicture picture(state_, {35, 30}, 22, 14);
        picture.paint_spindle(painter);
        picture.paint_stack(painter, nullptr);
        painter.setPen(QPen(shine(110), 0.6));
        painter.setBrush(linear({9, 0}, {76, 0}, {{0, shine(60)}, {0.2, shine(12)}, {0.85, shine(8)}, {1, shine(44)}}));
        painter.drawRoundedRect(QRectF(9, 7, 67, 31.5), 5, 5);

        paint_indicator(painter, {9, 42, 26, 12.5}, ready_green, state_.ready, {});
        Lettering{.height = 9, .ink = state_.ready ? QColor(0x10140E) : shine(215)}.print(
            painter, {22, 48.3}, QString::fromStdString(state_.unit.text()));
        Lettering{.height = 6, .ink = shine(210), .display = true}.print(painter, {62, 48.3},
                                                                         QString::fromStdString(state_.device));
        Lettering{.height = 8.5, .ink = shine(245), .max_width = 62}.print(painter, door.center(), legend());
    }

    view::DriveState state_;
};

DriveBank::DriveBank(QWidget* parent) : QWidget(parent) {
    setObjectName("drive_bank");
    setAccessibleName(tr("Disk drives"));
}

void DriveBank::show_drives(const std::vector<view::DriveState>& drives, UnitAddress selected) {
    const bool others = !std::ranges::equal(drives, drives_, {}, &view::DriveState::unit,
                                            [](const SmallDrive* each) { return each->state().unit; });
    if (others) {
        qDeleteAll(std::exchange(drives_, {}));
        for (const view::DriveState& drive : drives) {
            SmallDrive* button = drives_.emplace_back(new SmallDrive(this));
            connect(button, &QAbstractButton::clicked, this, [this, unit = drive.unit] { emit chosen(unit); });
            button->show();
        }
    }
    for (std::size_t index = 0; index < drives.size(); ++index) {
        drives_[index]->show_state(drives[index]);
        if (drives[index].unit == selected) {
            drives_[index]->setChecked(true);
        }
    }
    if (others) {
        arrange();
    }
}

void DriveBank::arrange() {
    const auto drawers =
        std::ranges::count_if(drives_, [](const SmallDrive* each) { return is_drawer(each->state()); });
    const auto columns = static_cast<int>((drawers + 1) / 2);
    const auto cabinets = static_cast<qreal>(std::ssize(drives_) - drawers);
    const qreal bank_width = columns * drawer_units.width() + control_unit_width + 6;
    frame_ = drawers == 0 ? QRectF()
                          : QRectF((units.width() - bank_width) / 2, 6, bank_width, 2 * drawer_units.height() + 12);
    const QTransform to_pixels = fitted(units, rect());
    int drawer = 0;
    int cabinet = 0;
    for (SmallDrive* each : drives_) {
        QRectF place;
        if (is_drawer(each->state())) {
            const int row = drawer / std::max(columns, 1);
            place = {frame_.topLeft() +
                         QPointF(3 + drawer_units.width() * (drawer - row * columns), 3 + drawer_units.height() * row),
                     drawer_units};
            ++drawer;
        } else {
            place = {QPointF(units.width() / 2 + (cabinet++ - cabinets / 2) * 96 + 6, 142), cabinet_units};
        }
        each->setGeometry(to_pixels.mapRect(place).toRect());
    }
    update();
}

void DriveBank::resizeEvent(QResizeEvent* /*event*/) {
    arrange();
}

void DriveBank::paintEvent(QPaintEvent* /*event*/) {
    if (frame_.isNull()) {
        return;
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setTransform(fitted(units, rect()));
    paint_box_shadow(painter, frame_.translated(1, 2), 3, 170);
    painter.fillRect(frame_, QColor(0x1D1F22));
    const QRectF door(frame_.right() - control_unit_width - 2, frame_.top() + 4, control_unit_width - 2, 118);
    painter.fillRect(door, linear(door.topLeft(), door.bottomRight(),
                                  {{0, cabinet_blue.lighter(118)}, {1, cabinet_blue.darker(130)}}));
    paint_bevel(painter, door, 0.8, 70);
    painter.fillRect(QRectF(door.left(), door.top() + 6, door.width(), 17), QColor(0x17181A));
    Lettering{.height = 8, .ink = shine(235), .display = true}.print(painter, {door.center().x(), door.top() + 14.5},
                                                                     "2314");
    for (int louvre = 0; louvre < 7; ++louvre) {
        painter.fillRect(QRectF(door.left() + 6, door.bottom() - 8 - 4 * louvre, door.width() - 12, 1.4), shade(120));
    }
}

} // namespace glasshouse::panels
