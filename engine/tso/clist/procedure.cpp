// How a procedure runs: its turns, its commands and their return codes, and its ERROR and ATTN actions.

#include "engine/tso/clist/procedure.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/clist/exec.hpp"
#include "engine/tso/clist/scope.hpp"
#include "engine/tso/clist/words.hpp"
#include "engine/tso/io/messages.hpp"
#include "engine/tso/parse/scan.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso::clist {

namespace {

constexpr std::size_t work_in_a_turn = 10'000;
constexpr std::size_t work_of_a_statement = 200;
constexpr Duration time_of_a_statement = std::chrono::microseconds(20);
constexpr std::int32_t error_code = 12;
constexpr std::size_t longest_shown = 240;

std::size_t room_beside(const Program& program, std::size_t room) {
    if (program.size() > room) {
        throw Fault(FaultCode::storage, "THERE IS NOT ENOUGH STORAGE FOR IT");
    }
    return room - program.size();
}

} // namespace

Procedure::Procedure(const Caller& caller, std::string name, Program program)
    : Procedure(caller, std::move(name), std::move(program), InputStack::of(caller).nearest<Procedure>()) {}

Procedure::Procedure(const Caller& caller, std::string name, Program program, const Procedure* outer)
    : InputSource(Kind::procedure), stack_(InputStack::of(caller)), name_(std::move(name)),
      program_(std::move(program)),
      variables_(room_beside(program_, outer != nullptr ? outer->variables_.room() : most_storage),
                 outer != nullptr ? &outer->variables_ : nullptr),
      files_(outer != nullptr ? outer->files_ : std::make_shared<Files>(caller.execution())),
      outermost_(outer == nullptr) {
    variables_.set_control("SYSNEST", outermost_ ? "NO" : "YES");
    variables_.set_control("SYSPCMD", "EXEC");
}

void Procedure::assign(const std::string& name, Value value) {
    if (!is_variable_name(name)) {
        throw Fault(FaultCode::wrong_variable, "THE NAME OF A VARIABLE IS MISSING OR NOT VALID");
    }
    if (is_reserved(name)) {
        throw Fault(FaultCode::fixed_variable, fmt::format("&{} CANNOT BE SET", name));
    }
    variables_.set(name, std::move(value));
}

InputSource::Fetched Procedure::fetch(const Caller& caller, Use use) {
    if (use == Use::command && command_) {
        take_return_code(caller);
    }
    const Terminal* const terminal = caller.environment().terminal();
    for (work_ = 0; work_ < work_in_a_turn && (terminal == nullptr || !terminal->backed_up());) {
        if (exhausted(caller)) {
            return finish(caller, whole_number(variables_.text("LASTCC")).value_or(0), Fetched::Kind::end);
        }
        work_ += work_of_a_statement;
        caller.execution().charge(time_of_a_statement);
        if (Outcome outcome = step(caller, use)) {
            return std::move(*outcome);
        }
    }
    return {Fetched::Kind::more};
}

Procedure::Outcome Procedure::step(const Caller& caller, Use use) {
    const std::size_t place = next_++;
    const Statement& statement = program_.statements[place];
    if (!waiting_ && variables_.is_on("SYSSYMLIST") && !statement.text.empty()) {
        stack_.show(statement.text);
    }
    try {
        Outcome outcome;
        if (statement.verb == Verb::command || (statement.verb == Verb::blank && use == Use::data)) {
            outcome = give(caller, expanded(caller, statement.operands), use);
        } else if (statement.verb == Verb::when) {
            outcome = when(caller, statement, use);
        } else {
            outcome = branch(caller, statement);
        }
        waiting_ = outcome && outcome->kind == Fetched::Kind::wait;
        next_ = waiting_ ? place : next_;
        return outcome;
    } catch (const Fault& fault) {
        waiting_ = false;
        return recover(caller, statement, fault);
    }
}

InputSource::Fetched Procedure::give(const Caller& caller, const std::string& line, Use use) {
    if (variables_.is_on("SYSLIST")) {
        stack_.show(use == Use::command ? trim(line) : line);
    }
    if (use == Use::command) {
        const s360::Address table = caller.environment_table();
        const bool subcommand = !caller.storage().text(table + ect::command, 8).empty();
        const std::string name = scan_command(line).name.substr(0, 8);
        variables_.set_control("SYSSCMD", subcommand ? name : "");
        if (!subcommand) {
            variables_.set_control("SYSPCMD", name);
        }
        variables_.set_control("SYSOUTLINE",
                               variables_.text("SYSOUTTRAP") == "0" ? variables_.text("SYSOUTLINE") : "0");
        // A command that takes subcommands need not set it for each.
        caller.storage().set_word(table + ect::return_code, 0);
        command_ = line;
    }
    return {Fetched::Kind::line, line};
}

void Procedure::take_return_code(const Caller& caller) {
    const std::string command = *std::exchange(command_, std::nullopt);
    command_code_ = last_return_code(caller);
    note_code(command_code_);
    if (command_code_ == 0 || !on_error_ || in_action(false)) {
        return;
    }
    if (on_error_->first == on_error_->end) {
        stack_.show(trim(command));
    } else {
        enter(*on_error_, false);
    }
}

void Procedure::note_code(std::int32_t code) {
    variables_.set_control("LASTCC", std::to_string(code));
    if (code > whole_number(variables_.text("MAXCC")).value_or(0)) {
        variables_.set_control("MAXCC", std::to_string(code));
    }
}

bool Procedure::in_action(bool for_attention) const {
    return std::ranges::count(running_, for_attention, &Running::for_attention) > 0;
}

void Procedure::enter(const Action& action, bool for_attention) {
    running_.push_back({action, next_, for_attention});
    next_ = action.first;
}

Procedure::Outcome Procedure::recover(const Caller& caller, const Statement& statement, const Fault& fault) {
    const auto code = static_cast<std::int32_t>(fault.code());
    note_code(code);
    const bool recovering = on_error_ && !in_action(false);
    if (recovering && on_error_->first != on_error_->end) {
        enter(*on_error_, false);
        return std::nullopt;
    }
    if (!statement.text.empty()) {
        stack_.show(statement.text.substr(0, longest_shown));
    }
    stack_.show(shown_text(caller, fmt::format("IKJ56545I {}", fault.what())));
    stack_.show(
        shown_text(caller, fmt::format("IKJ56546I ERROR CODE {} IN LINE {} OF {}", code, statement.line, name_)));
    return recovering ? Outcome() : finish(caller, error_code, Fetched::Kind::failed);
}

InputSource::Fetched Procedure::finish(const Caller& caller, std::int32_t code, Fetched::Kind how) {
    caller.storage().set_word(caller.environment_table() + ect::return_code, static_cast<s360::Word>(code) & 0xFFFFFFU);
    return {how};
}

std::optional<std::string> Procedure::prepared_reply(const Caller& caller) {
    if (exhausted(caller) || program_.statements[next_].verb != Verb::reply) {
        return std::nullopt;
    }
    const Statement& statement = program_.statements[next_++];
    try {
        return std::string(trim(expanded(caller, statement.operands)));
    } catch (const Fault& fault) {
        stack_.show(shown_text(caller, fmt::format("IKJ56545I {}", fault.what())));
        return std::nullopt;
    }
}

bool Procedure::take_attention() {
    if (!on_attention_ || in_action(true)) {
        return false;
    }
    command_.reset();
    waiting_ = false;
    enter(*on_attention_, true);
    return true;
}

bool Procedure::take_output(std::string_view line, bool is_message) {
    if (is_message && !variables_.is_on("SYSMSG")) {
        return true;
    }
    const std::int32_t most = whole_number(variables_.text("SYSOUTTRAP")).value_or(0);
    const std::int32_t kept = std::max(whole_number(variables_.text("SYSOUTLINE")).value_or(0), 0);
    if (kept >= most) {
        return most > 0;
    }
    try {
        variables_.set(fmt::format("SYSOUTLINE{}", kept + 1), {std::string(trim_right(line)), Value::Kind::data});
    } catch (const Fault&) {
        // There is no room, so the user sees it after all.
        return false;
    }
    variables_.set_control("SYSOUTLINE", std::to_string(kept + 1));
    return true;
}

void Procedure::removed() {
    for (const std::string& name : outermost_ ? files_->names() : std::vector<std::string>()) {
        try {
            files_->close(name);
        } catch (const Fault& fault) {
            stack_.show(fault.what());
        }
    }
}

} // namespace glasshouse::tso::clist
