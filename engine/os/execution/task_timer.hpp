#pragma once

#include "engine/os/execution/program_dispatcher.hpp"
#include "engine/os/execution/time_allowance.hpp"

namespace glasshouse::os {

/// The one interval that a task may have set with STIMER.
class TaskTimer {
public:
    /// `task` counts only while the program has the processor.
    enum class Kind : Byte { task = 0, wait = 1, real = 3 };

    TaskTimer(ProgramDispatcher& programs, const TimeAllowance& time)
        : clock_(programs.clock()), time_(time), alarm_(clock_.timers(), [&programs] { programs.tasks().signal(); }) {}

    /// An exit of zero is none.
    void set(Kind kind, Duration interval, s360::Address exit);
    void cancel();
    bool running() const { return due_.has_value(); }
    Duration remaining() const;

    /// The exit to call, once, when the interval is over and no earlier exit is still running.
    std::optional<s360::Address> take_due_exit();
    void exit_returned() { in_exit_ = false; }
    bool take_ended_wait();

private:
    Duration reading() const { return kind_ == Kind::task ? time_.used() : clock_.now().time_since_epoch(); }

    Clock& clock_;
    const TimeAllowance& time_;
    Timer alarm_;
    Kind kind_ = Kind::task;
    std::optional<Duration> due_;
    s360::Address exit_;
    bool in_exit_ = false;
};

} // namespace glasshouse::os
