#include "engine/os/execution/program_dispatcher.hpp"

#include "engine/os/execution/control_blocks.hpp"
#include "engine/os/execution/execution.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::os {

namespace {
constexpr Duration time_slice = std::chrono::milliseconds(10);
constexpr Duration closing_grace = std::chrono::seconds(2);
} // namespace

ProgramDispatcher::ProgramDispatcher(Clock& clock, s360::Storage& storage, Dispatcher& tasks, OperatorConsole& console,
                                     ExtensionMaker extend)
    : clock_(clock), storage_(storage), tasks_(tasks), console_(console), extend_(std::move(extend)),
      tick_(clock.timers(),
            [this] {
                if (const auto found = std::ranges::find(executions_, running_); found != executions_.end()) {
                    std::rotate(found, std::next(found), executions_.end());
                }
                tasks_.signal();
            }),
      closing_alarm_(clock.timers(), [this] { tasks_.signal(); }) {}

void ProgramDispatcher::release_claims(const ProgramTask& holder) {
    if (std::erase_if(claims_, [&holder](const auto& claim) { return claim.second.holder == &holder; }) > 0) {
        wake_all();
    }
}

void ProgramDispatcher::remove(const Execution& execution) {
    std::erase(executions_, &execution);
    for (const ProgramTask* const task : execution.tasks()) {
        release_claims(*task);
    }
    running_ = running_ == &execution ? nullptr : running_;
    wake_all();
}

void ProgramDispatcher::prefer(Execution& execution) {
    const auto found = std::ranges::find(executions_, &execution);
    std::rotate(executions_.begin(), found, std::next(found));
}

void ProgramDispatcher::wake_all() {
    for (Execution* const execution : executions_) {
        execution->wake();
    }
}

void ProgramDispatcher::check_timers() {
    for (Execution* const execution : executions_) {
        execution->check_timers();
    }
}

Execution* ProgramDispatcher::dispatch() {
    const auto found = std::ranges::find_if(executions_, &Execution::ready);
    if (found == executions_.end()) {
        return nullptr;
    }
    running_ = *found;
    dispatched_at_ = clock_.now();
    running_->take_processor();
    set_current_task(storage_, running_->task().control_block);
    if (!tick_.pending()) {
        tick_.start(time_slice);
    }
    return running_;
}

Execution* ProgramDispatcher::interrupt() {
    if (running_ != nullptr) {
        running_->charge(clock_.now() - dispatched_at_);
    }
    return std::exchange(running_, nullptr);
}

void ProgramDispatcher::close_down() {
    if (!closing_time_) {
        closing_time_ = clock_.now() + closing_grace;
        closing_alarm_.start(closing_grace);
    }
}

} // namespace glasshouse::os
