#include "engine/s360/devices/disk/access_mechanism.hpp"

#include <algorithm>

namespace glasshouse::s360 {

namespace {

/// Two straight lines through the published 25 ms for one cylinder, 75 on average and 135 at most.
Duration seek_time(unsigned cylinders) {
    if (cylinders == 0) {
        return {};
    }
    const unsigned slow = std::min(cylinders - 1, 20U);
    return std::chrono::microseconds(25'000 + 1'500 * slow + 440 * (cylinders - 1 - slow));
}

} // namespace

// 156,000 and 312,000 bytes a second.
AccessMechanism::AccessMechanism(const media::Geometry& geometry)
    : byte_time_(geometry == media::ibm2311 ? 6410 : 3205) {}

Time AccessMechanism::seek(Time now, media::TrackAddress track) {
    const unsigned distance =
        std::max(track.cylinder, position_.cylinder) - std::min(track.cylinder, position_.cylinder);
    position_ = track;
    leaves_ = std::max(now, free_at_);
    arrives_ = leaves_ + seek_time(distance);
    free_at_ = arrives_;
    return free_at_;
}

Time AccessMechanism::access(Time now, media::TrackAddress track, std::size_t bytes) {
    free_at_ = seek(now, track) + revolution / 2 + transfer_time(bytes);
    return free_at_;
}

Time AccessMechanism::next_index(Time now) const {
    const Time free = std::max(now, free_at_);
    return free + (revolution - free.time_since_epoch() % revolution);
}

Duration AccessMechanism::transfer_time(std::size_t bytes) const {
    return byte_time_ * static_cast<Duration::rep>(bytes);
}

} // namespace glasshouse::s360
