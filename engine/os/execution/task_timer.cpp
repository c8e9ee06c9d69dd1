#include "engine/os/execution/task_timer.hpp"

#include <algorithm>

namespace glasshouse::os {

void TaskTimer::set(Kind kind, Duration interval, s360::Address exit) {
    cancel();
    kind_ = kind;
    exit_ = exit;
    due_ = reading() + interval;
    if (kind != Kind::task) {
        alarm_.start(interval);
    }
}

void TaskTimer::cancel() {
    due_.reset();
    alarm_.cancel();
}

Duration TaskTimer::remaining() const {
    return due_ ? std::max(*due_ - reading(), Duration::zero()) : Duration::zero();
}

std::optional<s360::Address> TaskTimer::take_due_exit() {
    if (!due_ || kind_ == Kind::wait || exit_ == s360::Address() || in_exit_ || reading() < *due_) {
        return std::nullopt;
    }
    cancel();
    in_exit_ = true;
    return exit_;
}

bool TaskTimer::take_ended_wait() {
    const bool ended = due_ && kind_ == Kind::wait && reading() >= *due_;
    if (ended) {
        cancel();
    }
    return ended;
}

} // namespace glasshouse::os
