#include "engine/os/services/services.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::services {

namespace {

/// The list of ATTACH, which begins as LINK's does.
namespace list {
constexpr std::size_t event = 8;
constexpr std::size_t given_subpools = 12;
constexpr std::size_t shared_subpools = 16;
constexpr std::size_t end_exit = 20;
constexpr std::size_t priority_change = 24;
constexpr std::size_t options = 27;
constexpr std::size_t abend_parameter = 40;
constexpr std::size_t abend_exit = 44;
constexpr std::size_t task_library = 48;

constexpr Byte own_subpool_zero = 0x01;
constexpr Byte extended_exit = 0x02;
} // namespace list

/// One subpool's number, or after X'01' the address of a count and as many numbers.
std::bitset<128> subpools_at(const ProgramStorage& storage, s360::Address field) {
    const s360::Address counted = storage.address(field);
    const ByteView numbers =
        storage.byte(field) == 0 ? storage.fetch(field + 3, 1) : storage.fetch(counted + 1, storage.byte(counted));
    std::bitset<128> subpools;
    for (const Byte number : numbers) {
        if (number >= subpools.size()) {
            throw Abend({0x22A}, fmt::format("IEA954I SUBPOOL {} IS THE SUPERVISOR'S", number));
        }
        subpools[number] = number != 0;
    }
    return subpools;
}

ProgramTask* subtask_at(Execution& execution, s360::Address control_block) {
    const auto tasks = execution.tasks();
    const auto found = std::ranges::find(tasks, control_block, &ProgramTask::control_block);
    // One that a routine of ours is watching is not the program's to touch.
    return found != tasks.end() && (*found)->parent == &execution.task() && !(*found)->attached.watched ? *found
                                                                                                        : nullptr;
}

Abend no_subtask(std::uint16_t code, s360::Address control_block) {
    return {{code}, fmt::format("IEA954I {:06X} IS NOT THE CONTROL BLOCK OF A SUBTASK", control_block.value())};
}

} // namespace

void attach(Execution& execution) {
    ProgramStorage& storage = execution.storage();
    const s360::Address at = execution.address_in(15);
    const ModuleRequest request = request_in_list(execution);
    const Byte options = storage.byte(at + list::options);
    Attachment attachment{.find = [&]() -> Contents::Module& { return require_module(execution, request, true); },
                          .name = request.name,
                          .register_1 = execution.reg(1),
                          .event = storage.address(at + list::event),
                          .end_exit = storage.address(at + list::end_exit),
                          .shared_subpools = subpools_at(storage, at + list::shared_subpools),
                          .given_subpools = subpools_at(storage, at + list::given_subpools),
                          .priority_change = static_cast<std::int16_t>(storage.halfword(at + list::priority_change))};
    attachment.shared_subpools[0] = (options & list::own_subpool_zero) == 0;
    const s360::Address event = attachment.event;
    if (event != s360::Address() && (!event.aligned(4) || !execution.region().whole().holds(event))) {
        throw Abend({0x42A}, fmt::format("IEA954I THE ECB AT {:06X} IS NOT A FULLWORD IN THE REGION", event.value()));
    }
    if (const s360::Address exit = storage.address(at + list::abend_exit); exit != s360::Address()) {
        attachment.abend_exit = {exit, storage.word(at + list::abend_parameter), 1,
                                 (options & list::extended_exit) != 0};
    }
    if (const s360::Address library = storage.address(at + list::task_library); library != s360::Address()) {
        attachment.library = execution.open_files().file(library).dd_name();
    }
    execution.reg(1) = execution.attach(std::move(attachment)).control_block.value();
    execution.reg(15) = 0;
}

void detach(Execution& execution) {
    const s360::Address control_block = execution.storage().address(execution.address_in(1));
    ProgramTask* const subtask = subtask_at(execution, control_block);
    if (subtask == nullptr) {
        throw no_subtask(0x23E, control_block);
    }
    const bool with_exits = execution.reg(1) >> 31U != 0 && subtask->stage == ProgramTask::Stage::running;
    execution.reg(15) = with_exits ? 4 : 0;
    if (!with_exits) {
        execution.detach(*subtask);
        return;
    }
    execution.doom(*subtask);
    // An exit of this task may detach it meanwhile, so it is looked for afresh.
    execution.carry_on([&execution, control_block] {
        ProgramTask* const doomed = subtask_at(execution, control_block);
        if (doomed != nullptr && doomed->stage == ProgramTask::Stage::running) {
            return WorkState::wait;
        }
        if (doomed != nullptr) {
            execution.detach(*doomed);
        }
        return WorkState::done;
    });
}

void change_priority(Execution& execution) {
    const s360::Address word = execution.address_in(1);
    const s360::Address control_block = word == s360::Address() ? word : execution.storage().address(word);
    ProgramTask* const task = word == s360::Address() ? &execution.task() : subtask_at(execution, control_block);
    if (task == nullptr) {
        throw no_subtask(0x12C, control_block);
    }
    task->priority = std::clamp(task->priority + static_cast<std::int16_t>(execution.reg(0)), -255, 255);
}

void set_status(Execution& execution) {
    constexpr s360::Word start = 7;
    const s360::Address chosen = execution.address_in(1);
    execution.reg(15) = chosen == s360::Address() || subtask_at(execution, chosen) != nullptr ? 0 : 4;
    for (ProgramTask* const task : execution.tasks()) {
        if (subtask_at(execution, task->control_block) != nullptr &&
            (chosen == s360::Address() || chosen == task->control_block)) {
            task->stopped = (execution.reg(0) & 0xFFU) != start;
        }
    }
    execution.wake();
}

void extract(Execution& execution) {
    ProgramStorage& storage = execution.storage();
    const s360::Address at = execution.address_in(1);
    const s360::Address named = storage.address(at + 4);
    const bool own = named == s360::Address() || named == execution.task().control_block;
    const ProgramTask* const task = own ? &execution.task() : subtask_at(execution, named);
    if (task == nullptr) {
        throw no_subtask(0x328, named);
    }
    const s360::Address block = task->control_block;
    const StepExtension* const extension = execution.extension();
    // By their bits: two register save areas, a spare, the exit, priority, completion code, TIOT, COMM, TSO and PSB.
    const std::array<s360::Word, 11> fields{(block + 48).value(),
                                            0,
                                            0,
                                            task->attached.end_exit.value(),
                                            0,
                                            storage.word(block + tcb::completion_code),
                                            storage.word(block + tcb::io_table),
                                            extension != nullptr ? extension->communication_list().value() : 0,
                                            (block + tcb::time_sharing_flags).value(),
                                            extension != nullptr ? extension->protected_step_block().value() : 0,
                                            execution.step().job().options.terminal != nullptr
                                                ? static_cast<s360::Word>(execution.step().job().number) & 0x7FFFU
                                                : 0};
    const unsigned wanted = storage.halfword(at + 8);
    s360::Address answer = storage.address(at);
    for (std::size_t bit = 0; bit < fields.size(); ++bit) {
        if ((wanted & 0x8000U >> bit) != 0) {
            storage.set_word(answer, fields[bit]);
            answer = answer + 4;
        }
    }
}

} // namespace glasshouse::os::services
