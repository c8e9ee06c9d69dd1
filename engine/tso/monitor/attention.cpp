#include "engine/tso/monitor/attention.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using Exit = AttentionExits::Exit;

constexpr std::size_t most_exits = 255;
constexpr std::size_t longest_buffer = 32767;

namespace option {
constexpr Byte add = 0x40;
constexpr Byte defer = 0x20;
constexpr Byte stop_deferring = 0x10;
constexpr Byte extended_list = 0x02;
} // namespace option

/// The exit's parameter list, and then the terminal attention interrupt element.
namespace taie {
constexpr std::size_t start = 16;
constexpr std::size_t length_read = start;
constexpr std::size_t read_code = start + 2;
constexpr std::size_t address = start + 4;
constexpr std::size_t registers = start + 8;
constexpr std::size_t end = start + 72;
} // namespace taie

os::Abend bad_list(std::string_view cause) {
    return {{0x260}, fmt::format("IKJ56650I STAX {}", cause)};
}

void read_reply(os::Execution& execution, Terminal& terminal, os::Area buffer, s360::Address list) {
    execution.carry_on([&storage = execution.storage(), &terminal, buffer, list] {
        const auto line = terminal.get_line();
        if (!line) {
            return os::WorkState::wait;
        }
        ebcdic::store(storage.change(buffer.start, buffer.length), 0, buffer.length, *line);
        storage.set_halfword(list + taie::length_read, std::min(line->size(), buffer.length));
        storage.set_byte(list + taie::read_code, line->size() > buffer.length ? 12 : 0);
        return os::WorkState::done;
    });
}

} // namespace

void specify_attention_exit(os::Execution& execution) {
    Environment& environment = Environment::of(execution);
    const s360::Address list = execution.address_in(1);
    execution.reg(15) = 0;
    if (environment.terminal() == nullptr) {
        return;
    }
    auto& exits = environment.part<AttentionExits>();
    os::ProgramStorage& storage = execution.storage();
    const Byte options = list == s360::Address() ? Byte{0} : storage.byte(list + 16);
    const bool defer = (options & option::defer) != 0;
    const bool stop_deferring = (options & option::stop_deferring) != 0;
    if (defer && stop_deferring) {
        throw bad_list("HAS BOTH DEFER=YES AND DEFER=NO");
    }
    if ((defer || stop_deferring) && exits.within_exit()) {
        execution.reg(15) = 8;
        return;
    }

    execution.reg(1) = 0;
    if (list != s360::Address() && storage.address(list) != s360::Address()) {
        const Exit exit{.task = &execution.task(),
                        .depth = execution.depth(),
                        .routine = storage.address(list),
                        .output = {storage.address(list + 8), storage.halfword(list + 6)},
                        .input = {storage.address(list + 12), storage.halfword(list + 4)},
                        .parameter = storage.address(list + ((options & option::extended_list) != 0 ? 20 : 16))};
        if (std::max(exit.input.length, exit.output.length) > longest_buffer) {
            throw bad_list("HAS A BUFFER LONGER THAN 32767 BYTES");
        }
        const os::Area region = execution.region().whole();
        if (exit.input.length > 0 && !(region.holds(exit.input.start) && region.holds(exit.input.end() - 1))) {
            throw bad_list("HAS AN INPUT BUFFER OUTSIDE THE REGION");
        }
        storage.fetch(exit.output.start, exit.output.length);
        execution.reg(1) = exits.add(exit, (options & option::add) == 0).value();
    } else if (!defer && !stop_deferring) {
        exits.cancel(false);
    }
    if (defer || stop_deferring) {
        const bool was_deferring = std::exchange(execution.task().requests.back().defers_attention, defer);
        execution.reg(15) = defer && was_deferring ? 4 : 0;
        // An attention that has been kept waiting is taken before the program goes on.
        execution.carry_on([] { return os::WorkState::done; });
    }
}

void on_attention(const Caller& caller, Caller::Then resume) {
    os::Execution& execution = caller.execution();
    auto& exits = caller.environment().part<AttentionExits>();
    exits.cancel(true);
    if (resume) {
        exits.add({&execution.task(), execution.depth(), std::move(resume)}, false);
    }
}

s360::Address AttentionExits::add(Exit exit, bool replace) {
    tidy();
    const auto newest = std::find_if(exits_.rbegin(), exits_.rend(),
                                     [&exit](const Exit& each) { return each.task == exit.task && !each.resume; });
    const s360::Address before = newest == exits_.rend() ? s360::Address() : newest->parameter;
    if (replace && newest != exits_.rend()) {
        exit.running = newest->running;
        *newest = std::move(exit);
        return before;
    }
    if (exits_.size() == most_exits) {
        throw bad_list(fmt::format("HAS ALREADY MADE {} EXITS", most_exits));
    }
    const auto below =
        std::ranges::find_if(exits_, [&exit](const Exit& each) { return each.task->descends_from(*exit.task); });
    exits_.insert(below, std::move(exit));
    return before;
}

void AttentionExits::cancel(bool ours) {
    os::Execution& execution = environment_.execution();
    const auto newest = std::find_if(exits_.rbegin(), exits_.rend(), [&](const Exit& each) {
        return each.task == &execution.task() && (ours ? each.resume && each.depth == execution.depth() : !each.resume);
    });
    if (newest != exits_.rend()) {
        exits_.erase(std::prev(newest.base()));
    }
}

bool AttentionExits::within_exit() const {
    return std::ranges::any_of(environment_.execution().task().requests, &os::ProgramTask::Request::stops_subtasks);
}

void AttentionExits::task_ended(const os::ProgramTask& task) {
    std::erase_if(exits_, [&task](const Exit& each) { return each.task == &task; });
    last_ours_ = last_ours_ == &task ? nullptr : last_ours_;
}

void AttentionExits::tidy() {
    std::erase_if(exits_, [](const Exit& each) { return each.resume && each.depth > each.task->requests.size(); });
    for (Exit& each : exits_) {
        const auto& requests = each.task->requests;
        if (each.running && (*each.running > requests.size() || !requests[*each.running - 1].stops_subtasks)) {
            each.running.reset();
        }
    }
}

bool AttentionExits::deferred() const {
    return std::ranges::any_of(environment_.execution().tasks(), [](const os::ProgramTask* task) {
        return task->dispatchable() && std::ranges::any_of(task->requests, &os::ProgramTask::Request::defers_attention);
    });
}

void AttentionExits::look() {
    tidy();
    Terminal* const terminal = environment_.terminal();
    if (terminal == nullptr) {
        return;
    }
    if (lines_entered_ != terminal->lines_entered()) {
        lines_entered_ = terminal->lines_entered();
        last_ours_ = nullptr;
    }
    pending_ += terminal->take_attentions();
    if (pending_ == 0 || deferred()) {
        return;
    }

    // An exit that is running shuts out those below it, and so does one of ours until a line has been typed.
    std::vector<Exit*> levels;
    for (Exit& each : exits_) {
        if (each.running || (each.task == last_ours_ && !levels.empty())) {
            break;
        }
        if (each.task->dispatchable()) {
            levels.push_back(&each);
        }
    }
    const std::size_t level = std::min<std::size_t>(std::exchange(pending_, 0), levels.size());
    terminal->put_line(levels.empty() ? "!I" : "!");
    if (!levels.empty()) {
        Exit& exit = *levels[levels.size() - level];
        environment_.execution().within(*exit.task, [&] { enter(exit); });
    }
}

void AttentionExits::enter(Exit& exit) {
    os::Execution& execution = environment_.execution();
    if (const Caller::Then resume = exit.resume) {
        last_ours_ = exit.task;
        execution.unwind(exit.depth);
        resume();
        return;
    }
    const os::ProgramState interrupted = execution.state();
    const s360::Address list = execution.call_exit(
        exit.routine, [](const os::ProgramState& /*returned*/) {}, taie::end);
    execution.task().requests.back().stops_subtasks = true;
    exit.running = execution.depth();
    execution.reg(1) = list.value();

    const auto block = execution.storage().change(list, taie::end);
    std::ranges::fill(block, 0);
    store32(block, 0, (list + taie::start).value());
    store32(block, 4, exit.input.start.value());
    store32(block, 8, exit.parameter.value());
    // It describes the program that the user has interrupted, which is the deepest subtask.
    const os::ProgramTask* deepest = exit.task;
    for (const os::ProgramTask* task : execution.tasks()) {
        deepest = task->stage != os::ProgramTask::Stage::ended && task->descends_from(*deepest) ? task : deepest;
    }
    const os::ProgramState& state = deepest == exit.task ? interrupted : deepest->state;
    store32(block, taie::address, state.psw.doubleword() & 0xFFFFFFFFU);
    for (std::size_t number = 0; number < state.general.size(); ++number) {
        store32(block, taie::registers + 4 * number, state.general[number]);
    }

    Terminal& terminal = *environment_.terminal();
    if (exit.output.length > 0) {
        terminal.put_line(execution.storage().text(exit.output.start, exit.output.length));
    }
    if (exit.input.length > 0) {
        read_reply(execution, terminal, exit.input, list);
    }
}

} // namespace glasshouse::tso
