#include "engine/line/bridge/pacer.hpp"

#include <algorithm>

namespace glasshouse::line {

namespace {

using namespace std::chrono_literals;

/// Fast lines are all served on the same beat, so that many cost few wakings.
constexpr Duration beat = 10ms;
/// A host that is later than this loses the time, and does not make it up in a burst.
constexpr Duration most_made_up = 25ms;
constexpr std::size_t unpaced_batch = 8192;

} // namespace

Pacer::Pacer(Timeline& timers, std::optional<Duration> character_time, std::function<void()> due)
    : timers_(timers), character_time_(character_time), timer_(timers, std::move(due)), next_(timers.now()) {}

std::size_t Pacer::batch() const {
    return character_time_ ? 1 + static_cast<std::size_t>(most_made_up / *character_time_) : unpaced_batch;
}

std::size_t Pacer::allowance() {
    const Time now = timers_.now();
    if (next_ > now) {
        return 0;
    }
    if (now - next_ > most_made_up) {
        next_ = now;
    }
    return character_time_ ? 1 + static_cast<std::size_t>((now - next_) / *character_time_) : unpaced_batch;
}

void Pacer::spend(std::size_t count) {
    next_ += character_time_.value_or(Duration::zero()) * static_cast<Duration::rep>(count);
}

void Pacer::rest(Duration time) {
    next_ = std::max(next_, timers_.now()) + time;
}

void Pacer::wait() {
    // A port that is behind is looked at again after one beat.
    const Time due = next_ > timers_.now() ? next_ : timers_.now() + beat;
    const bool fast = character_time_.value_or(beat) < beat;
    if (!timer_.pending()) {
        timer_.start_at(fast ? Time((due.time_since_epoch() + beat - Duration(1)) / beat * beat) : due);
    }
}

} // namespace glasshouse::line
