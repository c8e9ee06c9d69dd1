#include "engine/tso/debug/tester.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/io/input_stack.hpp"
#include "engine/tso/monitor/attention.hpp"
#include "engine/tso/monitor/launch.hpp"
#include "engine/tso/parse/scan.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso::debug {

namespace {

using Stage = os::ProgramTask::Stage;

constexpr std::size_t most_printed_lines = 20'000;

const Subcommand* find_subcommand(std::string_view name) {
    static const std::vector<Subcommand> all = [] {
        std::vector<Subcommand> joined;
        for (const auto part :
             {control_subcommands, data_subcommands, program_subcommands, control_block_subcommands}) {
            std::ranges::move(part(), std::back_inserter(joined));
        }
        return joined;
    }();
    const auto found =
        std::ranges::find_if(all, [name](const Subcommand& each) { return std::ranges::count(each.names, name) > 0; });
    return found == all.end() ? nullptr : &*found;
}

bool is_ordinary_command(std::string_view name) {
    constexpr std::string_view names =
        "ALLOCATE ALLOC ATTRIB ATTR CANCEL EXEC EX HELP H LINK LISTALC LISTA LISTBC LISTB "
        "LISTCAT LISTC LISTDS LISTD PROFILE PROF PROTECT PROT RENAME REN SEND SE "
        "STATUS ST SUBMIT SUB TERMINAL TERM TIME";
    return std::ranges::count(split(names, ' '), name) > 0;
}

/// Where its equal sign is, if the line is an assignment.
std::optional<std::size_t> assignment_in(std::string_view line, std::size_t start) {
    const std::size_t end = std::min(line.find_first_of(" \t=", start), line.size());
    const std::size_t sign = line.find_first_not_of(" \t", end);
    return sign != std::string_view::npos && line[sign] == '=' ? std::optional(sign) : std::nullopt;
}

void append_to_data_set(const Caller& caller, const QualifiedName& name, const std::vector<std::string>& lines) {
    constexpr dataset::Attributes listing{dataset::Organization::sequential, dataset::format_fb, 120, 3120};
    Text text = exists(caller, name) ? read_lines(caller, name) : Text{listing, {}};
    text.lines.insert(text.lines.end(), lines.begin(), lines.end());
    write_lines(caller, name, text);
}

} // namespace

Operand print_keyword() {
    return operand::keyword("PRINT", {operand::data_set("print").prompt("PRINT DATA SET NAME")});
}

Operand address_operand(std::string name) {
    Operand made = operand::address(std::move(name));
    made.extended = true;
    return made;
}

Tester::Tester(const Caller& caller, os::ProgramTask& root, os::ProgramTask& program)
    : caller_(caller), subject_(caller.environment().part<Subject>()), places_(caller.execution(), subject_),
      own_task_(root.parent == &caller.execution().task()) {
    subject_.take(root, program);
    places_.set_task(program);
    if (!program.requests.empty() && program.requests.front().module != nullptr) {
        places_.follow(program.requests.front().module->entry);
    }
    places_.follow(program.state.psw.address);
}

void Tester::begin() {
    on_attention(caller_, [self = shared_from_this()] { self->interrupted(); });
    next();
}

void Tester::next() {
    const auto self = shared_from_this();
    if (!pending_.empty()) {
        std::string line = std::move(pending_.front());
        pending_.pop_front();
        caller_.then([self, line = std::move(line)] { self->obey(line); });
        return;
    }
    caller_.next_command("TEST", [self](const Reply& reply) {
        reply.outcome == Reply::Outcome::line ? self->obey(reply.text) : self->end();
    });
}

void Tester::obey(const std::string& line) {
    const auto self = shared_from_this();
    const auto give_up = [self] {
        self->pending_.clear();
        self->next();
    };
    const std::size_t start = skip_separators(line, 0);
    if (const auto sign = assignment_in(line, start)) {
        const std::string address = to_upper(trim(line.substr(start, *sign - start)));
        parse(
            Invocation(caller_, {line, *sign + 1}), assignment_syntax(),
            [self, address](const Operands& operands) { self->attempt([&] { assign(*self, address, operands); }); },
            give_up);
        return;
    }
    const ScannedCommand command = scan_command(line);
    if (command.kind == ScannedCommand::Kind::empty) {
        next();
        return;
    }
    const bool valid = command.kind == ScannedCommand::Kind::valid;
    name_command(caller_, ect::command, "TEST");
    name_command(caller_, ect::subcommand, valid ? command.name : "");
    if (const Subcommand* const subcommand =
            valid && !command.implicit_exec ? find_subcommand(command.name) : nullptr) {
        parse(
            Invocation(caller_, {line, command.offset}), subcommand->syntax,
            [self, subcommand](const Operands& operands) { self->attempt([&] { subcommand->act(*self, operands); }); },
            give_up);
    } else if (valid && (command.implicit_exec || is_ordinary_command(command.name))) {
        obey_command(line, command.implicit_exec);
    } else if (command.name == "UNALLOC") {
        obey_command("FREE " + line.substr(command.offset), false);
    } else {
        complain({"IKJ57021I INVALID SUBCOMMAND " + printable(command.name)});
        next();
    }
}

void Tester::obey_command(const std::string& line, bool procedure) {
    run_command(caller_, line, {.procedures = procedure}, [self = shared_from_this()](const Completion& completion) {
        if (completion.kind != Completion::Kind::returned) {
            self->pending_.clear();
            self->caller_.flush_stack();
        }
        self->next();
    });
}

void Tester::attempt(const std::function<void()>& action) {
    continued_ = false;
    try {
        action();
    } catch (const os::Abend& cause) {
        const bool reach = cause.code() == os::AbendCode{0x0C4} || cause.code() == os::AbendCode{0x0C5};
        complain({reach ? "IKJ57030I THAT STORAGE IS PROTECTED FROM THE PROGRAM, OR DOES NOT EXIST" : cause.what()});
    } catch (const Refusal& refusal) {
        complain(refusal.message());
    } catch (const Error& error) {
        const std::string text = error.what();
        complain({text.starts_with("IKJ") ? text : "IKJ57029I " + os::spool::printable(error)});
    }
    if (!continued_) {
        next();
    }
}

void Tester::complain(const Message& message) {
    continued_ = false;
    pending_.clear();
    caller_.say(message);
    caller_.flush_stack();
}

os::ProgramTask& Tester::living_task() {
    if (places_.task().stage == Stage::ended) {
        throw Error("IKJ57026I THE PROGRAM'S TASK HAS ENDED");
    }
    return places_.task();
}

void Tester::as_program(const std::function<void()>& action) {
    std::exception_ptr thrown;
    execution().within(living_task(), [&] {
        try {
            action();
        } catch (const std::exception&) {
            thrown = std::current_exception();
        }
    });
    if (thrown) {
        std::rethrow_exception(thrown);
    }
}

void Tester::list(const Operands& operands, std::vector<std::string> lines) {
    list(operands, [lines = std::move(lines), next = std::size_t{0}]() mutable {
        return next < lines.size() ? std::optional(lines[next++]) : std::nullopt;
    });
}

void Tester::list(const Operands& operands, Lines lines) {
    std::optional<QualifiedName> data_set;
    if (operands.has("print")) {
        data_set = qualified(caller_, operands.item("print"), "TESTLIST");
    }
    struct Progress {
        std::vector<std::string> kept;
        std::exception_ptr fault;
    };
    const auto progress = std::make_shared<Progress>();
    const auto step = [caller = caller_, lines = std::move(lines), progress, printing = data_set.has_value()] {
        try {
            const std::optional<std::string> line = lines();
            if (line && progress->kept.size() == most_printed_lines) {
                throw Error(fmt::format("IKJ57037I THE LISTING WAS CUT SHORT AT {} LINES", most_printed_lines));
            }
            if (line) {
                printing ? progress->kept.push_back(*line) : caller.put(*line);
            }
            return line.has_value();
        } catch (const std::exception&) {
            progress->fault = std::current_exception();
            return false;
        }
    };
    continued_ = true;
    caller_.repeat(step, [self = shared_from_this(), progress, data_set] {
        self->attempt([&] {
            if (!progress->kept.empty()) {
                append_to_data_set(self->caller_, *data_set, progress->kept);
            }
            if (progress->fault) {
                std::rethrow_exception(progress->fault);
            }
        });
    });
}

void Tester::aim(std::optional<s360::Address> address) {
    os::ProgramTask& task = living_task();
    if (address && !address->aligned(2)) {
        throw Error("IKJ57038I " + absolute(*address) + " IS NOT ON A HALFWORD BOUNDARY");
    }
    if (task.stage == Stage::failing) {
        task.stage = Stage::running;
        task.failure.reset();
        for (os::AbendExit& exit : task.abend_exits) {
            exit.entered = false;
        }
    }
    if (address) {
        task.work = nullptr;
        task.state.psw.address = *address;
    }
}

void Tester::go() {
    if (at_breakpoint()) {
        subject_.pass_breakpoint(places_.task());
    }
    pending_.clear();
    subject_.start();
    running_ = true;
    continued_ = true;
    caller_.await(
        [this] { return subject_.stop() || subject_.root().stage == Stage::ended || failing_task() != nullptr; },
        [self = shared_from_this()] { self->report_stop(); });
}

/// Others that are watched have watchers of their own.
os::ProgramTask* Tester::failing_task() const {
    for (os::ProgramTask* const task : execution().tasks()) {
        if (task->stage == Stage::failing && subject_.includes(*task) &&
            (task == &subject_.root() || task->attached.offered_to_monitor)) {
            return task;
        }
    }
    return nullptr;
}

os::ProgramTask& Tester::innermost_task() const {
    os::ProgramTask* innermost = &subject_.root();
    for (os::ProgramTask* const task : execution().tasks()) {
        innermost = task->stage == Stage::running && task->descends_from(*innermost) ? task : innermost;
    }
    return *innermost;
}

void Tester::report_stop() {
    using Cause = Subject::Stop::Cause;
    running_ = false;
    subject_.halt();
    const std::optional<Subject::Stop>& stop = subject_.stop();
    os::ProgramTask* const failing = failing_task();
    os::ProgramTask& task = stop ? *stop->task : failing != nullptr ? *failing : innermost_task();
    places_.set_task(task);
    places_.follow(task.state.psw.address);
    if (!stop || stop->cause != Cause::call_returned) {
        reported_.reset();
    }
    const auto ended_with = [this](s360::Word code) {
        caller_.say({"IKJ57023I PROGRAM UNDER TEST HAS TERMINATED NORMALLY+",
                     {fmt::format("IKJ57023I THE RETURN CODE IS {}", code & 0xFFFU)}});
    };
    if (stop && stop->cause == Cause::breakpoint) {
        reported_ = task.state.psw.address;
        if (stop->terms.notify) {
            caller_.say({"IKJ57024I AT " + stop->terms.label + (stop->terms.title.empty() ? "" : " ") +
                         printable(stop->terms.title)});
        }
        pending_.assign(stop->terms.subcommands.begin(), stop->terms.subcommands.end());
    } else if (stop && stop->cause == Cause::call_returned) {
        caller_.say({fmt::format("IKJ57025I THE CALLED ROUTINE HAS RETURNED WITH {:08X} IN 15R", stop->return_code)});
    } else if (stop) {
        ended_with(stop->return_code);
    } else if (task.failure) {
        caller_.environment().restore_blocks();
        const std::string where = places_.location(task.state.psw.address);
        complain({fmt::format("IKJ56641I {} ENDED DUE TO ERROR, COMPLETION CODE {}+", printable(task.attached.name),
                              task.failure->code().text()),
                  {task.failure->what(), "IKJ56640I THE NEXT INSTRUCTION IS AT " +
                                             (where.empty() ? absolute(task.state.psw.address) : where)}});
    } else if (task.stage == Stage::ended) {
        ended_with(static_cast<s360::Word>(task.condition_code));
    }
    next();
}

void Tester::interrupted() {
    pending_.clear();
    InputStack::of(caller_).clear();
    running_ ? report_stop() : next();
}

void Tester::leave() {
    continued_ = true;
    subject_.release();
    on_attention(caller_, {});
    name_command(caller_, ect::subcommand, "");
    caller_.set_return_code(0);
}

void Tester::run() {
    os::ProgramTask& root = subject_.root();
    leave();
    root.stopped = false;
    if (own_task_) {
        await_program(caller_, root, [caller = caller_](os::ConditionCode code) {
            caller.set_return_code(static_cast<s360::Word>(code));
        });
    }
}

void Tester::end() {
    // One that has returned has yet to have its files closed.
    if (const os::ProgramTask& task = places_.task();
        task.stage == Stage::running && task.requests.size() == 1 && task.state.psw.address == os::stub::exit_routine) {
        run();
        return;
    }
    os::ProgramTask& root = subject_.root();
    leave();
    if (own_task_) {
        execution().detach(root);
    }
}

} // namespace glasshouse::tso::debug
