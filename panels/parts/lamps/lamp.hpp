#pragma once

#include "panels/parts/lamps/filament.hpp"
#include "panels/parts/part.hpp"

#include <QPixmap>
#include <QWidget>

#include <array>

namespace glasshouse::panels {

/// A bulb behind a domed lens.
class Lamp : public QWidget, public Part {
    Q_OBJECT

public:
    struct Lens {
        QColor dark;
        QColor lit;
    };

    Lamp(Lens lens, QWidget* parent);

    void set_share(float share) { filament_.set_share(share); }
    /// From 0 to 1; it follows the share with a filament's lag.
    float brightness() const { return filament_.brightness(); }
    bool settled() const { return filament_.settled(); }

protected:
    enum class Heat { cold, dull, full };

    Lamp(Lens lens, QSizeF extent, QWidget* parent);

    const Lens& lens() const { return lens_; }
    /// Each picture is laid over the colder one.
    virtual void paint_lens(QPainter& painter, Heat heat) const;
    void paintEvent(QPaintEvent* event) override;

private:
    const QPixmap& picture(Heat heat);

    Lens lens_;
    Filament filament_{*this};
    std::array<QPixmap, 3> pictures_;
    QTransform rendered_for_;
};

} // namespace glasshouse::panels
