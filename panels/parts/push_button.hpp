#pragma once

#include "panels/parts/lamps/filament.hpp"
#include "panels/parts/part.hpp"

#include <QAbstractButton>

namespace glasshouse::panels {

/// A square key that sinks while it is held. It may have a bulb behind it.
class PushButton : public QAbstractButton, public Part {
    Q_OBJECT

public:
    /// '|' parts the lines of the legend.
    PushButton(QString legend, QColor colour, QSizeF cap, QWidget* parent);

    void set_share(float share) { filament_.set_share(share); }
    float brightness() const { return filament_.brightness(); }

protected:
    void paintEvent(QPaintEvent* event) override;
    bool hitButton(const QPoint& position) const override;

private:
    QString legend_;
    QColor colour_;
    QSizeF cap_;
    Filament filament_{*this};
};

/// A round knob that stays out until it is put back, such as EMERGENCY PULL.
class PullKnob : public QAbstractButton, public Part {
    Q_OBJECT

public:
    PullKnob(QString legend, QColor colour, QWidget* parent);

protected:
    void paintEvent(QPaintEvent* event) override;
    bool hitButton(const QPoint& position) const override;

private:
    QString legend_;
    QColor colour_;
};

} // namespace glasshouse::panels
