#pragma once

#include "panels/packs/flashes.hpp"

#include <QWidget>

namespace glasshouse::panels {

/// The 2315 cartridge in its drive from above, with the access arm, and the tracks that glow.
class CartridgePicture : public QWidget {
public:
    explicit CartridgePicture(const Flashes& flashes);

    void show_drive(const view::DriveState& drive);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    qreal radius_of(unsigned cylinder) const;
    void paint_cartridge(QPainter& painter) const;

    const Flashes& flashes_;
    view::DriveState drive_;
};

} // namespace glasshouse::panels
