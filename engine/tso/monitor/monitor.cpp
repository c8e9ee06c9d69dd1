#include "engine/tso/monitor/monitor.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/allocation/allocations.hpp"
#include "engine/tso/clist/exec.hpp"
#include "engine/tso/commands/session_commands.hpp"
#include "engine/tso/edit/edit.hpp"
#include "engine/tso/io/input_stack.hpp"
#include "engine/tso/monitor/attention.hpp"
#include "engine/tso/monitor/launch.hpp"

#include <algorithm>

namespace glasshouse::tso {

namespace {

using Stage = os::ProgramTask::Stage;

constexpr s360::Word error_code = 12;
constexpr os::Subpool shared_subpool{78};

/// The command's own task, or that of a program which it is running, as CALL does.
os::ProgramTask* failing_within(os::Execution& execution, os::ProgramTask& command) {
    for (os::ProgramTask* const task : execution.tasks()) {
        const bool called = task->parent == &command && task->attached.offered_to_monitor;
        if (task->stage == Stage::failing && (task == &command || called)) {
            return task;
        }
    }
    return nullptr;
}

} // namespace

void run_monitor(os::Execution& execution) {
    Environment::of(execution).part<Monitor>().start();
}

void Monitor::start() {
    os::Execution& execution = environment_.execution();
    if (task_ != nullptr) {
        throw os::Abend({0x806}, "IKJ56600I THE TERMINAL MONITOR PROGRAM IS ALREADY RUNNING");
    }
    std::string first;
    if (execution.address_in(1) != s360::Address()) {
        const os::ProgramStorage& storage = execution.storage();
        const s360::Address parm = storage.address(execution.address_in(1));
        first = storage.text(parm + 2, std::min<std::size_t>(storage.halfword(parm), 100));
    }
    task_ = &execution.task();
    depth_ = execution.depth();
    finishing_ = false;
    on_attention(caller(), [this] { interrupt(); });
    if (environment_.terminal() != nullptr) {
        mention_unsaved_work(caller());
    }
    first.empty() ? ask() : obey(first);
}

void Monitor::ask() {
    const Caller monitor = caller();
    if ((monitor.storage().byte(monitor.environment_table() + ect::switches) & ect::logoff) != 0) {
        finish();
        return;
    }
    name_command(monitor, ect::command, "");
    monitor.next_command("READY", [this](const Reply& reply) {
        if (reply.outcome == Reply::Outcome::line) {
            obey(reply.text);
        } else if (reply.outcome == Reply::Outcome::end_of_input && environment_.terminal() == nullptr) {
            // A procedure's EXIT leaves its code in the ECT.
            last_code_ = static_cast<s360::Word>(last_return_code(caller()));
            finish();
        } else {
            caller().flush_stack();
            caller().then([this] { ask(); });
        }
    });
}

void Monitor::obey(const std::string& line) {
    const Launch launch = launch_command(caller(), line, {}, ect::command);
    if (launch.task != nullptr) {
        commands_.push_back(launch.task);
        failure_told_ = false;
        await_command();
        return;
    }
    if (launch.refusal.kind != Completion::Kind::empty) {
        last_code_ = error_code;
        record_completion(caller(), launch.refusal);
    }
    caller().then([this] { commands_.empty() ? ask() : offer_choices(); });
}

void Monitor::await_command() {
    os::Execution& execution = environment_.execution();
    os::ProgramTask& command = *commands_.back();
    caller().await([&] { return command.stage == Stage::ended || failing_within(execution, command) != nullptr; },
                   [this, &execution, &command] {
                       os::ProgramTask* const failing = failing_within(execution, command);
                       failing != nullptr ? command_failed(*failing) : command_ended();
                   });
}

void Monitor::command_failed(os::ProgramTask& failing) {
    os::Execution& execution = environment_.execution();
    if (!std::exchange(failure_told_, true)) {
        environment_.restore_blocks();
        report_failure(caller(), failing);
        region_filled_ =
            failing.failure->code() == os::AbendCode{0x804} || failing.failure->code() == os::AbendCode{0x80A};
        if (environment_.terminal() != nullptr) {
            offer_choices();
            return;
        }
    }
    execution.let_fail(failing);
    await_command();
}

void Monitor::command_ended() {
    os::Execution& execution = environment_.execution();
    os::ProgramTask& command = *commands_.back();
    const Completion completion = completion_of(command);
    commands_.pop_back();
    execution.detach(command);
    // If the command has run wild over the ECT, its flags ask for nothing.
    if (!is_name(caller().storage().text(environment_.environment_table() + ect::command, 8))) {
        environment_.restore_blocks();
    }
    last_code_ = completion.kind == Completion::Kind::returned ? static_cast<s360::Word>(completion.code) : error_code;
    record_completion(caller(), completion);
    // What TEST has been given goes with it, unless TEST has let it run on.
    if (!commands_.empty() && commands_.back()->dispatchable() &&
        failing_within(execution, *commands_.back()) == nullptr) {
        await_command();
    } else {
        abandon_commands([this] { ask(); });
    }
}

void Monitor::interrupt() {
    if (finishing_) {
        finish();
        return;
    }
    if (InputStack::of(caller()).offer_attention()) {
        abandon_commands([this] { ask(); });
        return;
    }
    if (!commands_.empty()) {
        commands_.back()->stopped = true;
    }
    offer_choices();
}

void Monitor::offer_choices() {
    caller().next_command_from_terminal("READY", [this](const Reply& reply) { choose(reply); });
}

void Monitor::choose(const Reply& reply) {
    os::Execution& execution = environment_.execution();
    const std::string line = to_upper(trim(reply.text));
    if (line == "TIME") {
        show_time(caller());
        offer_choices();
    } else if (line == "TEST" && commands_.size() == 1) {
        obey(line);
    } else if (!line.empty()) {
        if (!commands_.empty()) {
            record_completion(caller(), {Completion::Kind::interrupted});
        }
        abandon_commands([this, text = reply.text] {
            InputStack::of(caller()).clear();
            obey(text);
        });
    } else if (commands_.empty()) {
        ask();
    } else {
        commands_.back()->stopped = false;
        if (os::ProgramTask* const failing = failure_told_ ? failing_within(execution, *commands_.back()) : nullptr) {
            execution.let_fail(*failing);
        }
        await_command();
    }
}

/// Each gets one chance to run its recovery exits, which a second attention cuts short.
void Monitor::abandon_commands(const Caller::Then& next) {
    os::Execution& execution = environment_.execution();
    if (commands_.empty()) {
        mark_not_in_use(caller());
        // Otherwise a command that has filled the shared subpool would leave no room for any other.
        if (std::exchange(region_filled_, false) && InputStack::of(caller()).depth() == 1) {
            execution.region().free(execution.own(shared_subpool));
        }
        next();
        return;
    }
    os::ProgramTask& command = *commands_.back();
    const bool second_time = command.doomed;
    execution.doom(command);
    caller().await([&command, second_time] { return second_time || command.stage != Stage::running; },
                   [this, &execution, &command, next] {
                       commands_.pop_back();
                       execution.detach(command);
                       abandon_commands(next);
                   });
}

void Monitor::finish() {
    finishing_ = true;
    abandon_commands([this] {
        if (environment_.terminal() == nullptr) {
            caller().put("END");
        }
        on_attention(caller(), {});
        caller().set_return_code(last_code_);
        task_ = nullptr;
    });
}

void Monitor::look() {
    // A program that has called the monitor may have left it by a retry.
    if (task_ != nullptr && task_->requests.size() < depth_) {
        task_ended(*task_);
    }
    if (task_ != nullptr && !finishing_ && environment_.stop_posted()) {
        os::Execution& execution = environment_.execution();
        execution.within(*task_, [&] {
            execution.unwind(depth_);
            finish();
        });
    }
}

void Monitor::task_ended(const os::ProgramTask& task) {
    if (&task == task_) {
        task_ = nullptr;
        commands_.clear();
    }
}

os::ProgramTask* Monitor::held_program() const {
    if (commands_.size() < 2) {
        return nullptr;
    }
    os::ProgramTask* innermost = commands_.front();
    for (os::ProgramTask* const task : environment_.execution().tasks()) {
        const bool deeper = task->stage != Stage::ended && task->descends_from(*innermost);
        innermost = deeper && innermost->stage != Stage::failing ? task : innermost;
    }
    return innermost;
}

} // namespace glasshouse::tso
