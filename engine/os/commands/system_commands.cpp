#include "engine/os/commands/system_commands.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

void reply_command(System& system, const OperatorCommand& command) {
    const auto number = parse_number(command.first());
    std::string text(command.rest());
    if (text.starts_with('\'')) {
        text = jcl::parse_operands(text).front().text;
    }
    if (!number || !system.console().replies().reply(*number, text)) {
        throw CommandRefused(fmt::format("IEE707I {} NOT OUTSTANDING", command.first()));
    }
}

void monitor_command(System& system, const OperatorCommand& command) {
    if (command.first() != "JOBNAMES") {
        refuse_operand(command, command.list().front());
    }
    system.show_job_names(command.verb != "STOP");
    acknowledge(system, command);
}

bool carry_out(System& system, const OperatorCommand& command) {
    static const std::map<std::string, void (*)(System&, const OperatorCommand&)> handlers{
        {"CANCEL", cancel_command},   {"DISPLAY", display_command}, {"HOLD", hold_or_release_command},
        {"MONITOR", monitor_command}, {"MOUNT", mount_command},     {"RELEASE", hold_or_release_command},
        {"REPLY", reply_command},     {"RESET", reset_command},     {"UNLOAD", unload_command},
        {"VARY", vary_command}};
    const std::string& verb = command.verb;
    const auto handler = handlers.find(verb);
    if (handler == handlers.end() && verb != "START" && verb != "STOP" && verb != "MODIFY") {
        throw CommandRefused(fmt::format("IEE305I {} COMMAND INVALID", verb.substr(0, 8)));
    }
    if (command.first().empty()) {
        throw CommandRefused(fmt::format("IEE311I {} PARAMETER MISSING", verb));
    }
    if (command.first() == "JOBNAMES" && (verb == "DISPLAY" || verb == "STOP")) {
        monitor_command(system, command);
    } else if (handler != handlers.end()) {
        handler->second(system, command);
    } else {
        return task_command(system, command);
    }
    return true;
}

} // namespace

bool obey_system_command(System& system, const OperatorCommand& command) {
    try {
        return carry_out(system, command);
    } catch (const CommandRefused& refusal) {
        system.console().write(refusal.what());
    } catch (const jcl::JclError& error) {
        const std::string_view cause = error.what();
        system.console().write(
            fmt::format("IEE307I {} DELIMITER ERROR -{}", command.verb, cause.substr(cause.find(' '))));
    }
    return true;
}

void acknowledge(System& system, const OperatorCommand& command) {
    system.console().write(fmt::format("IEE301I {} {} COMMAND ACCEPTED",
                                       command.list().front().keyword.empty() ? command.first() : "Q", command.verb));
}

} // namespace glasshouse::os
