#pragma once

#include "panels/parts/lamps/lamp.hpp"

namespace glasshouse::panels {

/// A bulb behind its own legend.
class LegendLamp : public Lamp {
    Q_OBJECT

public:
    enum class Face {
        stencil, ///< clear letters in a dark window
        tile     ///< dark letters on coloured glass
    };

    LegendLamp(QString legend, Face face, Lens lens, QSizeF cell, QWidget* parent);

protected:
    void paint_lens(QPainter& painter, Heat heat) const override;

private:
    void paint_stencil(QPainter& painter, Heat heat) const;
    void paint_tile(QPainter& painter, Heat heat) const;

    QString legend_;
    Face face_;
    QSizeF cell_;
};

} // namespace glasshouse::panels
