#pragma once

#include <QAbstractAnimation>

class QWidget;

namespace glasshouse::panels {

/// The lag of a bulb. It runs on Qt's one animation timer, and only until it has caught up with its current.
class Filament : public QAbstractAnimation {
public:
    /// `lens` is repainted as the brightness changes.
    explicit Filament(QWidget& lens) : lens_(lens) {}

    /// The share of the time for which the bulb has current, held to the range 0 to 1.
    void set_share(float share);
    float brightness() const { return brightness_; }
    /// The brightness as the eye takes it.
    qreal apparent() const;
    bool settled() const { return state() == Stopped; }

    int duration() const override { return -1; }

protected:
    void updateCurrentTime(int milliseconds) override;

private:
    QWidget& lens_;
    float share_ = 0;
    float brightness_ = 0;
    int last_step_ = 0;
};

} // namespace glasshouse::panels
