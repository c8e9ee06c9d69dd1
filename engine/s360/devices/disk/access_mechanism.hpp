#pragma once

#include "engine/core/time.hpp"
#include "engine/media/geometry.hpp"

namespace glasshouse::s360 {

/// Where the heads of a 2311 or 2314 are, and how long they take to get anywhere.
class AccessMechanism {
public:
    static constexpr Duration revolution = std::chrono::milliseconds(25);

    explicit AccessMechanism(const media::Geometry& geometry);

    media::TrackAddress position() const { return position_; }
    /// Moves once earlier work is over, and returns when it arrives.
    Time seek(Time now, media::TrackAddress track);
    /// When the last seek starts and ends.
    Time leaves() const { return leaves_; }
    Time arrives() const { return arrives_; }
    /// A seek, half a revolution and a transfer; returns when they end.
    Time access(Time now, media::TrackAddress track, std::size_t bytes);
    /// When the index point next passes the heads, once earlier work is over.
    Time next_index(Time now) const;
    Duration transfer_time(std::size_t bytes) const;
    /// Forgets the work that has been booked.
    void release() { free_at_ = {}; }

private:
    Duration byte_time_;
    media::TrackAddress position_;
    Time leaves_;
    Time arrives_;
    Time free_at_;
};

} // namespace glasshouse::s360
