#include "engine/os/execution/time_allowance.hpp"

#include "engine/os/jobs/job_context.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

using namespace std::chrono_literals;

Duration limit_for(StepServices& step, Speed speed) {
    const JobContext& job = step.job();
    const auto& for_job = job.description.time_limit;
    // At max, a minute does far more than a Model 50 did in thirty.
    const Duration usual = speed == Speed::real ? 30min : 1min;
    Duration limit = step.description().time_limit.value_or(for_job ? Duration::max() : usual);
    if (for_job) {
        limit = std::min(limit, *for_job - job.processor_time);
    }
    return job.job().origin.remote() ? std::min<Duration>(limit, 1h - job.processor_time) : limit;
}

} // namespace

TimeAllowance::TimeAllowance(StepServices& step, Speed speed)
    : used_by_job_(step.job().processor_time), limit_(limit_for(step, speed)) {}

void TimeAllowance::charge(Duration time) {
    used_ += time;
    used_by_job_ += time;
}

void TimeAllowance::check() const {
    if (used_ > limit_) {
        const auto seconds = std::chrono::ceil<std::chrono::seconds>(std::max(limit_, Duration::zero())).count();
        throw Abend({0x322}, fmt::format("IEA322I THE STEP HAS USED ITS PROCESSOR TIME OF {} MIN {} SEC", seconds / 60,
                                         seconds % 60));
    }
}

} // namespace glasshouse::os
