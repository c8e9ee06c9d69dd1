#pragma once

#include "engine/core/timeline.hpp"

namespace glasshouse::line {

/// Lets characters out at a terminal's own rate. An operating system would queue minutes of them, and nothing could
/// then stop the printing.
class Pacer {
public:
    /// With no `character_time` everything may go at once. `due` is called after `wait`.
    Pacer(Timeline& timers, std::optional<Duration> character_time, std::function<void()> due);

    bool paced() const { return character_time_.has_value(); }
    /// The most that `allowance` gives: one, unless the terminal is fast.
    std::size_t batch() const;
    /// How many may be sent now.
    std::size_t allowance();
    void spend(std::size_t count);
    void rest(Duration time);
    /// Asks for `due` when more may be sent.
    void wait();

private:
    Timeline& timers_;
    std::optional<Duration> character_time_;
    Timer timer_;
    Time next_{};
};

} // namespace glasshouse::line
