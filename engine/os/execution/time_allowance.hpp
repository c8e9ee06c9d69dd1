#pragma once

#include "engine/core/clock.hpp"
#include "engine/os/programs/step_program.hpp"

namespace glasshouse::os {

/// The processor time that a step may still use.
class TimeAllowance {
public:
    TimeAllowance(StepServices& step, Speed speed);

    void charge(Duration time);
    Duration used() const { return used_; }
    /// Throws Abend when it is spent.
    void check() const;

private:
    Duration& used_by_job_;
    Duration limit_;
    Duration used_{};
};

} // namespace glasshouse::os
