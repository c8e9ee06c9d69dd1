#include "panels/parts/lamps/filament.hpp"

#include <QWidget>

#include <algorithm>
#include <cmath>

namespace glasshouse::panels {
namespace {

constexpr float heating_milliseconds = 25;
constexpr float cooling_milliseconds = 40;
constexpr float unseen_difference = 0.002F;

} // namespace

void Filament::set_share(float share) {
    share_ = share > 0 ? std::min(share, 1.0F) : 0;
    if (settled() && share_ != brightness_) {
        last_step_ = 0;
        start();
    }
}

qreal Filament::apparent() const {
    return std::pow(static_cast<qreal>(brightness_), 0.7);
}

void Filament::updateCurrentTime(int milliseconds) {
    const auto elapsed = static_cast<float>(milliseconds - last_step_);
    last_step_ = milliseconds;
    const float lag = share_ > brightness_ ? heating_milliseconds : cooling_milliseconds;
    brightness_ += (share_ - brightness_) * (1 - std::exp(-elapsed / lag));
    if (std::abs(share_ - brightness_) < unseen_difference) {
        brightness_ = share_;
        stop();
    }
    lens_.update();
}

} // namespace glasshouse::panels
