#pragma once

#include "engine/view/disks.hpp"

#include <QWidget>

namespace glasshouse::panels {

class SmallDrive;

/// All the drives in small: the bank of drawers, and the cabinets in front of it. Each is a button.
class DriveBank : public QWidget {
    Q_OBJECT

public:
    static constexpr QSizeF units{400, 236};

    explicit DriveBank(QWidget* parent = nullptr);

    void show_drives(const std::vector<view::DriveState>& drives, UnitAddress selected);

signals:
    void chosen(glasshouse::UnitAddress unit);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void arrange();

    std::vector<SmallDrive*> drives_;
    QRectF frame_; ///< of the bank, in units; null if there are no drawers
};

} // namespace glasshouse::panels
