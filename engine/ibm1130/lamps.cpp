#include "engine/ibm1130/lamps.hpp"

#include <algorithm>
#include <bit>

namespace glasshouse::ibm1130 {

namespace {

constexpr unsigned samples_wanted = 200;
constexpr Duration shortest_gap = std::chrono::microseconds(40);
constexpr Duration longest_gap = std::chrono::milliseconds(100);

} // namespace

void LampMeter::Tally::add(const Indications& shown, double share) {
    weight += share;
    for (std::size_t row = 0; row < lamp_rows; ++row) {
        for (unsigned lit = shown.rows[row]; lit != 0; lit &= lit - 1) {
            on[row][15 - static_cast<std::size_t>(std::countr_zero(lit))] += share;
        }
    }
}

void LampMeter::rest(Time from, const Indications& shown) {
    work(from);
    resting_since_ = from;
    at_rest_ = shown;
}

void LampMeter::work(Time now) {
    if (resting_since_ && now > *resting_since_) {
        rested_.add(at_rest_, static_cast<double>((now - *resting_since_).count()));
    }
    resting_since_.reset();
}

void LampMeter::sample(const Indications& shown, unsigned weight) {
    sampled_.add(shown, weight);
    if (++samples_ % (2 * samples_wanted) == 0) {
        gap_ = std::min(gap_ * 2, longest_gap);
    }
}

Lamps LampMeter::take(Time now, const Indications& shown) {
    work(now);
    if (!watched(now)) {
        rested_ = sampled_ = {};
    }
    if (rested_.weight == 0 && sampled_.weight == 0) {
        rested_.add(shown, 1);
    }
    const double frame = std::max(static_cast<double>((now - frame_start_).count()), rested_.weight);
    const double resting = sampled_.weight == 0 ? 1 : rested_.weight / std::max(frame, 1.0);
    Lamps lamps;
    for (const auto& [tally, part] : {std::pair(&rested_, resting), std::pair(&sampled_, 1 - resting)}) {
        for (std::size_t lamp = 0; tally->weight > 0 && lamp < lamp_rows * 16; ++lamp) {
            lamps.rows[lamp / 16][lamp % 16] +=
                static_cast<float>(tally->on[lamp / 16][lamp % 16] / tally->weight * part);
        }
    }
    if (samples_ < samples_wanted / 2) {
        gap_ = std::max(gap_ / 2, shortest_gap);
    }
    rested_ = sampled_ = {};
    samples_ = 0;
    frame_start_ = now;
    watched_until_ = now + std::chrono::seconds(1);
    return lamps;
}

} // namespace glasshouse::ibm1130
