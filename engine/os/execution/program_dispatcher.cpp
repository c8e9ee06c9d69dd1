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

ProgramDispatcher::ProgramDispatcher(Clock& clock, s360::Storage& storage, Dispatcher& tasks, OperatorConsole& console)
    : clock_(clock), storage_(storage), tasks_(tasks), console_(console),
      tick_(clock.timers(),
            [this] {
                if (const auto found = std::ranges::find(executions_, running_); found != executions_.end()) {
                    std::rotate(found, std::next(found), executions_.end());
                }
                tasks_.signal();
            }),
      closing_alarm_(clock.timers(), [this] { tasks_.signal(); }) {
    for (Byte key = 15; key > 0; --key) {
        keys_.push_back(key);
    }
    // Keys outlast a reset, and one left over would open this storage to a later job.
    for (s360::Word at = 0; at < s360::Storage::size; at += s360::Storage::block_size) {
        storage_.set_key(s360::Address(at), 0);
    }
}

std::optional<Partition> ProgramDispatcher::take_partition(std::size_t control_blocks, std::size_t region) {
    const auto start = keys_.empty() ? std::nullopt : free_.get(control_blocks + region, Subpool::supervisor);
    if (!start) {
        return std::nullopt;
    }
    const Partition partition{{*start, control_blocks}, {*start + control_blocks, region}, keys_.back()};
    keys_.pop_back();
    std::ranges::fill(storage_.span(*start, control_blocks + region), 0);
    for (std::size_t offset = 0; offset < region; offset += s360::Storage::block_size) {
        storage_.set_key(partition.region.start + offset, partition.key);
    }
    build_vector_table(storage_, clock_.date_time());
    return partition;
}

void ProgramDispatcher::give_back(const Partition& partition) {
    for (std::size_t offset = 0; offset < partition.region.length; offset += s360::Storage::block_size) {
        storage_.set_key(partition.region.start + offset, 0);
    }
    keys_.push_back(partition.key);
    free_.free({partition.control_blocks.start, partition.control_blocks.length + partition.region.length},
               Subpool::supervisor);
}

void ProgramDispatcher::remove(const Execution& execution) {
    std::erase(executions_, &execution);
    std::erase_if(claims_, [&execution](const auto& claim) { return claim.second.holder == &execution; });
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
    set_current_task(storage_, running_->task_control_block());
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
