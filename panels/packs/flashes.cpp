#include "panels/packs/flashes.hpp"

namespace glasshouse::panels {

QColor Flashes::Flash::colour(float opacity) const {
    QColor light(write ? 0xFF3B1E : 0xFFFFFF);
    light.setAlphaF(std::clamp(strength * opacity, 0.0F, 1.0F));
    return light;
}

Flashes::Flashes(QObject* parent) : QObject(parent) {
    timer_.setInterval(40);
    connect(&timer_, &QTimer::timeout, this, &Flashes::fade);
}

void Flashes::add(const std::vector<view::TrackVisit>& visits) {
    if (visits.empty()) {
        return;
    }
    float later = 0;
    for (const view::TrackVisit& visit : visits) {
        Flash& flash = glowing_[visit.track];
        // A write matters more than the read that comes hard after it.
        flash = {0.5F + 0.5F * ++later / static_cast<float>(visits.size()),
                 visit.write || (flash.write && flash.strength > 0.5F)};
    }
    latest_ = visits.back().track;
    if (!timer_.isActive()) {
        timer_.start();
    }
    emit changed();
}

void Flashes::clear() {
    glowing_.clear();
    fade();
}

void Flashes::fade() {
    for (auto& [track, flash] : glowing_) {
        flash.strength -= flash.write ? 0.03F : 0.05F;
    }
    std::erase_if(glowing_, [](const auto& each) { return each.second.strength <= 0; });
    if (glowing_.empty()) {
        timer_.stop();
    }
    emit changed();
}

} // namespace glasshouse::panels
