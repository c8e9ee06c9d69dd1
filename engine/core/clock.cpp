#include "engine/core/clock.hpp"

#include <algorithm>

namespace glasshouse {

namespace {

using namespace std::chrono_literals;

constexpr Duration nominal_instruction = 10ns;
/// Period time in one go at max: some ten thousand instructions.
constexpr Duration longest_burst = 50ms;
constexpr int steps_in_slice = 32;
constexpr std::uint64_t instructions_in_slice = 50'000;
/// After the host has slept or stalled, the machine does not race to make up more than this.
constexpr Duration longest_catch_up = 500ms;
/// One processor's last instruction may carry time this far past an event that another must answer.
constexpr Duration longest_overshoot = 100us;

Duration until_event(const Timeline& timeline, Duration at_most) {
    const auto next = timeline.next_event();
    return next ? std::min(*next - timeline.now(), at_most) : at_most;
}

} // namespace

DateTime Clock::date_time() const {
    return start_ + std::chrono::floor<std::chrono::seconds>(now().time_since_epoch());
}

void Clock::release(const Clocked* processor) {
    std::erase_if(driven_, [&](const Driven& each) { return each.processor == processor; });
}

bool Clock::running() const {
    return std::ranges::any_of(driven_, [](const Driven& each) { return each.processor->running(); });
}

Clocked::Progress Clock::run_processors(Duration budget) {
    if (driven_.size() == 1) {
        return driven_.front().processor->run(budget);
    }
    const Time start = devices_.now();
    Clocked::Progress all{Duration::max()};
    for (Driven& each : driven_) {
        const bool due = each.busy_until <= start && each.processor->running();
        if (due) {
            const auto progress = each.processor->run(budget);
            each.busy_until = start + progress.period_time;
            all.instructions += progress.instructions;
            budget = until_event(devices_, budget);
        }
        if (due || each.busy_until > start) {
            all.period_time = std::min(all.period_time, each.busy_until - start);
        }
    }
    if (all.period_time > budget + longest_overshoot) {
        all.period_time = budget;
    }
    return all;
}

void Clock::follow(Time wall) {
    if (speed_ == Speed::real) {
        if (running()) {
            timers_.advance_to(wall - longest_catch_up);
        }
        while (now() < wall) {
            step_at_real(wall);
        }
        return;
    }
    timers_.advance_to(wall);
    std::uint64_t instructions = 0;
    for (int steps = 0; steps < steps_in_slice && instructions < instructions_in_slice; ++steps) {
        const auto done = work_at_max();
        if (!done) {
            break;
        }
        instructions += *done;
    }
}

std::optional<Duration> Clock::idle_for() const {
    if (running() || (speed_ == Speed::max && devices_.next_event())) {
        return Duration::zero();
    }
    const Duration idle = until_event(timers_, until_event(devices_, Duration::max()));
    return idle == Duration::max() ? std::nullopt : std::optional(idle);
}

void Clock::run_for(Duration span) {
    run_until([] { return false; }, span);
}

bool Clock::run_until(const std::function<bool()>& done, Duration limit) {
    const Time end = now() + limit;
    while (!done()) {
        if (now() >= end) {
            return false;
        }
        step(end);
    }
    return true;
}

void Clock::step(Time end) {
    if (speed_ == Speed::real) {
        step_at_real(end);
    } else if (const auto instructions = work_at_max()) {
        // A step with no instruction is charged as one, so that an endless channel program still lets time pass.
        timers_.advance_to(now() + nominal_instruction * std::max<std::uint64_t>(*instructions, 1));
    } else {
        timers_.advance_to(now() + until_event(timers_, end - now()));
    }
}

void Clock::step_at_real(Time end) {
    Duration span = until_event(timers_, until_event(devices_, end - now()));
    if (running() && span > Duration::zero()) {
        span = run_processors(span).period_time;
    }
    timers_.advance_to(now() + span);
    devices_.advance_to(devices_.now() + span);
}

/// The number of instructions done, or nothing if neither the processor nor a device has work.
std::optional<std::uint64_t> Clock::work_at_max() {
    if (running()) {
        const auto progress = run_processors(until_event(devices_, longest_burst));
        devices_.advance_to(devices_.now() + progress.period_time);
        return progress.instructions;
    }
    if (const auto next = devices_.next_event()) {
        devices_.advance_to(*next);
        return 0;
    }
    return std::nullopt;
}

} // namespace glasshouse
