#pragma once

#include <QTimer>

#include <functional>

class QWidget;

namespace glasshouse::panels {

/// Tells a piece whether it is in sight: when that may have changed, and every second while it is shown.
class SightWatch : public QObject {
public:
    SightWatch(QWidget& piece, std::function<void(bool in_sight)> tell);

    void look();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QWidget& piece_;
    std::function<void(bool)> tell_;
    QTimer timer_;
};

} // namespace glasshouse::panels
