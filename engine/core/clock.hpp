#pragma once

#include "engine/core/timeline.hpp"

#include <cstdint>
#include <vector>

namespace glasshouse {

/// How long things take: their period time, or no longer than the host needs.
enum class Speed { real, max };

/// A processor, as the clock sees it.
class Clocked {
public:
    struct Progress {
        Duration period_time{}; ///< what the work took on the real machine
        std::uint64_t instructions = 0;
    };

    virtual ~Clocked() = default;

    /// False while it is off, stopped, or waiting with no interruption to take.
    virtual bool running() const = 0;
    /// Does at least one step, and goes on for about `budget` of period time. It returns early after
    /// anything that may have started a timer.
    virtual Progress run(Duration budget) = 0;
};

/// Orders everything in the room. The same inputs give the same run.
class Clock {
public:
    /// `start` is what the calendar shows at time zero.
    explicit Clock(DateTime start, Speed speed = Speed::max) : start_(start), speed_(speed) {}

    /// The clock itself: for interval timers, time limits and line time-outs.
    Timeline& timers() { return timers_; }
    /// For seeks, cards and characters. At real speed it keeps step with the clock. At max it advances by the
    /// period time of the instructions done, and skips ahead while the processor is idle.
    Timeline& devices() { return devices_; }

    Time now() const { return timers_.now(); }
    DateTime date_time() const;
    Speed speed() const { return speed_; }
    void set_speed(Speed speed) { speed_ = speed; }
    /// Processors share the device timeline: each runs a burst ahead of it, and then waits for it to catch up.
    void drive(Clocked* processor) { driven_.push_back({processor, devices_.now()}); }
    void release(const Clocked* processor);

    /// For following the wall clock: catches up with `wall`, and at max speed then does one short slice of work.
    void follow(Time wall);
    /// How long a follower may sleep; nothing, if only an outside event can make anything happen.
    std::optional<Duration> idle_for() const;

    /// For running free of the wall clock, with idle time skipped.
    void run_for(Duration span);
    /// Runs free until `done` holds, for at most `limit`. Returns whether it does.
    bool run_until(const std::function<bool()>& done, Duration limit);

private:
    struct Driven {
        Clocked* processor;
        Time busy_until; ///< on the device timeline
    };

    bool running() const;
    /// Gives how far the timelines may now advance.
    Clocked::Progress run_processors(Duration budget);
    void step(Time end);
    void step_at_real(Time end);
    std::optional<std::uint64_t> work_at_max();

    DateTime start_;
    Speed speed_;
    Timeline timers_;
    Timeline devices_;
    std::vector<Driven> driven_;
};

} // namespace glasshouse
