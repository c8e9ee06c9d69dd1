// START, STOP and MODIFY for the reader, the writers and the initiators.

#include "engine/core/text.hpp"
#include "engine/os/commands/system_commands.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

/// START's operands are the procedure, the unit, the volume and the parameter.
constexpr std::size_t start_parameter = 3;

/// procedure.identifier, or either alone.
struct TaskName {
    explicit TaskName(std::string_view text)
        : procedure(split(text, '.').front()), identifier(split(text, '.').back()) {}

    std::string procedure;
    std::string identifier;
};

struct TaskOptions {
    std::optional<std::string> classes;
    std::optional<bool> separators;
};

TaskOptions task_options(const OperatorCommand& command, std::string_view allowed_classes) {
    TaskOptions options;
    const auto operands = command.list();
    const bool starting = command.verb == "START";
    for (std::size_t index = 1; index < operands.size(); ++index) {
        const jcl::Operand& operand = operands[index];
        if (operand.keyword == "CLASS" || (starting && index == start_parameter && operand.keyword.empty())) {
            options.classes = classes_in(command, operand, allowed_classes);
        } else if (operand.keyword == "SEP" && allowed_classes == output_classes) {
            options.separators = jcl::choice_in(operand, "SEP", {"NO", "YES"}) == 1;
        } else if (!operand.keyword.empty() || !starting || index > start_parameter) {
            refuse_operand(command, operand);
        }
    }
    if (command.verb == "MODIFY" && !options.classes && !options.separators) {
        throw CommandRefused("IEE311I MODIFY PARAMETER MISSING");
    }
    return options;
}

/// The unit that the command names, in its first operand or in START's second; empty if it names none.
std::string unit_named(const OperatorCommand& command, const TaskName& name) {
    if (is_digit(padded(name.identifier, 1).front())) {
        return name.identifier;
    }
    const auto operands = command.list();
    return command.verb == "START" && operands.size() > 1 && operands[1].keyword.empty() ? operands[1].source : "";
}

[[noreturn]] void refuse_unit(const std::string& unit) {
    throw CommandRefused(fmt::format("IEE313I {} UNIT REF. INVALID", unit));
}

void reader_command(System& system, const OperatorCommand& command, const TaskName& name) {
    if (const std::string unit = unit_named(command, name); !unit.empty() && unit != reader_unit.text()) {
        refuse_unit(unit);
    }
    if (command.verb == "MODIFY") {
        throw CommandRefused("IEE342I MODIFY REJECTED - THE READER HAS NOTHING TO MODIFY");
    }
    system.reader().set_started(command.verb == "START");
}

void writer_command(System& system, const OperatorCommand& command, const TaskName& name) {
    const std::string unit = unit_named(command, name);
    const TaskOptions options = task_options(command, output_classes);
    if (unit.empty() && options.classes) {
        throw CommandRefused(fmt::format("IEE311I {} PARAMETER MISSING - NAME THE UNIT", command.verb));
    }
    bool found = false;
    for (UnitWriter* const writer : system.writer().units()) {
        if (unit.empty() || unit == writer->unit().text()) {
            const UnitWriter::Settings& old = writer->settings();
            writer->set({options.classes.value_or(old.classes), options.separators.value_or(old.separators),
                         command.verb == "MODIFY" ? old.started : command.verb == "START"});
            found = true;
        }
    }
    if (!found) {
        refuse_unit(unit);
    }
}

void initiator_command(System& system, const OperatorCommand& command, const TaskName& name) {
    const std::string classes =
        task_options(command, Initiators::all_classes).classes.value_or(std::string(Initiators::all_classes));
    if (command.verb != "START") {
        if (!system.initiators().modify(name.identifier, command.verb == "STOP" ? "" : classes)) {
            throw CommandRefused(fmt::format("IEE341I {} NOT ACTIVE", command.first()));
        }
    } else if (!is_name(name.identifier)) {
        refuse_operand(command, command.list().front());
    } else if (!system.initiators().start(name.identifier == "INIT" ? "" : name.identifier, classes)) {
        throw CommandRefused(fmt::format(
            "IEE122I START COMMAND REJECTED, THE IDENTIFIER IS TAKEN OR {} INITIATORS ARE ACTIVE", Initiators::most));
    }
}

} // namespace

bool task_command(System& system, const OperatorCommand& command) {
    const TaskName name(command.first());
    const bool names_initiator =
        command.verb != "START" && system.subsystem(name.procedure) == nullptr &&
        std::ranges::count(system.initiators().active(), name.procedure, &Initiators::Status::identifier) > 0;
    if (name.procedure == "RDR" || name.procedure == reader_unit.text()) {
        reader_command(system, command, name);
    } else if (name.procedure == "WTR" || name.procedure == printer_unit.text() ||
               name.procedure == punch_unit.text()) {
        writer_command(system, command, name);
    } else if (name.procedure == "INIT" || names_initiator) {
        initiator_command(system, command, name);
    } else {
        return false;
    }
    acknowledge(system, command);
    return true;
}

} // namespace glasshouse::os
