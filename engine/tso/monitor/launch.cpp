#include "engine/tso/monitor/launch.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/execution/failure/dump.hpp"
#include "engine/os/services/services.hpp"
#include "engine/tso/clist/exec.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/parse/scan.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using Kind = Completion::Kind;

void set_flag(const Caller& caller, std::size_t field, Byte bit, bool on) {
    Byte& flags = caller.storage().change(caller.environment_table() + field, 1).front();
    flags = static_cast<Byte>(on ? flags | bit : flags & ~bit);
}

Launch refuse(const Caller& caller, const CommandOptions& options, Completion why, const Message& message) {
    if (options.complain) {
        caller.say(message);
    }
    return {nullptr, std::move(why)};
}

Launch find_and_attach(const Caller& caller, CommandBuffer buffer, std::string name, bool procedure,
                       const CommandOptions& options) {
    os::Execution& execution = caller.execution();
    os::Contents::Module* module = procedure ? nullptr : os::services::find_module(execution, {name}, true);
    if (module == nullptr && options.procedures && (procedure || find_procedure(caller, name))) {
        name = "EXEC";
        buffer.offset = 0;
        module = os::services::find_module(execution, {name}, true);
    }
    if (module == nullptr) {
        return refuse(caller, options, {Kind::not_found, name}, {fmt::format("IKJ56500I COMMAND {} NOT FOUND", name)});
    }
    const auto begin = [&]() -> os::Contents::Module& {
        execution.reg(1) = build_parameter_list(caller, buffer).value();
        return *module;
    };
    return {&execution.attach(command_attachment(name, begin, 0))};
}

} // namespace

s360::Address build_parameter_list(const Caller& caller, const CommandBuffer& buffer) {
    os::Execution& execution = caller.execution();
    const s360::Address list = execution.get_storage(cppl::size, os::Subpool{1});
    os::ProgramStorage& storage = execution.storage();
    storage.set_word(list + cppl::command_buffer, buffer.store(execution).start.value());
    storage.set_word(list + cppl::profile, caller.profile_table().value());
    storage.set_word(list + cppl::step_block, caller.environment().step_block().value());
    storage.set_word(list + cppl::environment, caller.environment_table().value());
    return list;
}

Launch launch_command(const Caller& caller, const std::string& line, const CommandOptions& options,
                      std::optional<std::size_t> name_field) {
    const ScannedCommand scanned = scan_command(line);
    const std::string& name = scanned.name;
    if (scanned.kind == ScannedCommand::Kind::empty) {
        return {nullptr, {Kind::empty}};
    }
    if (scanned.kind != ScannedCommand::Kind::valid) {
        return refuse(caller, options, {Kind::bad_name}, {"IKJ56621I INVALID COMMAND NAME SYNTAX"});
    }
    CommandBuffer buffer{line, scanned.offset};
    buffer.text.replace(scanned.name_offset, name.size(), name);
    if (name_field) {
        name_command(caller, *name_field, name);
        set_flag(caller, ect::more_switches, ect::no_prompt_help, name == "TEST" || name == "LOGON");
    }
    set_flag(caller, ect::switches, ect::no_operands, !scanned.has_operands);
    try {
        return find_and_attach(caller, std::move(buffer), name, scanned.implicit_exec, options);
    } catch (const os::Abend& cause) {
        return refuse(caller, options, {Kind::abended, name, {}, cause.code()},
                      {fmt::format("IKJ56641I {} ENDED DUE TO ERROR+", name),
                       {"IKJ56640I COMPLETION CODE IS " + cause.code().text(), cause.what()}});
    } catch (const Error& fault) {
        return refuse(caller, options, {Kind::not_found, name},
                      {fmt::format("IKJ56500I COMMAND {} CANNOT BE READ - {}", name, os::spool::printable(fault))});
    }
}

void name_command(const Caller& caller, std::size_t name_field, std::string_view name) {
    const auto table = caller.storage().change(caller.environment_table(), ect::size);
    ebcdic::store(table, ect::subcommand, 8, "");
    ebcdic::store(table, name_field, 8, name);
}

Completion completion_of(const os::ProgramTask& task) {
    if (task.failure) {
        return {Kind::abended, task.attached.name, {}, task.failure->code()};
    }
    return {Kind::returned, task.attached.name, task.condition_code};
}

void record_completion(const Caller& caller, const Completion& completion) {
    constexpr s360::Word error = 12;
    s360::Word code = completion.kind == Kind::returned ? static_cast<s360::Word>(completion.code) : error;
    if (completion.kind == Kind::abended) {
        code = s360::Word{ect::abended} << 24U | os::completion_code(completion.abend);
    }
    caller.storage().set_word(caller.environment_table() + ect::return_code, code);
    if (completion.kind != Kind::returned) {
        caller.flush_stack();
    }
}

void report_failure(const Caller& caller, os::ProgramTask& task) {
    os::Execution& execution = caller.execution();
    const os::Abend cause = *task.failure;
    Message message{fmt::format("IKJ56641I {} ENDED DUE TO ERROR+", printable(task.attached.name)),
                    {"IKJ56640I COMPLETION CODE IS " + cause.code().text(), cause.what()}};
    execution.within(task, [&] {
        const std::vector<std::string> state = os::describe_failure(execution, cause);
        for (const std::string& line : std::span(state).subspan(1)) {
            message.second_level.push_back(fmt::format("IKJ56640I {}", trim(line)));
        }
    });
    // Nobody can type a question mark in a batch job.
    if (caller.environment().terminal() == nullptr) {
        message.text.pop_back();
        caller.say({message.text});
        for (const std::string& line : message.second_level) {
            caller.say({line});
        }
    } else {
        caller.say(message);
    }
}

} // namespace glasshouse::tso
