#include "engine/os/commands/operator_command.hpp"

#include "engine/core/text.hpp"

#include <fmt/core.h>
#include <map>

namespace glasshouse::os {

OperatorCommand OperatorCommand::parse(std::string_view line) {
    line = trim(line);
    const std::size_t blank = std::min(line.find(' '), line.size());
    OperatorCommand command{to_upper(line.substr(0, blank)), {}};
    bool quoted = false;
    for (const char c : trim(line.substr(blank))) {
        quoted = quoted != (c == '\'');
        if (quoted) {
            command.operands += c;
        } else if (c != ' ') {
            command.operands += to_upper({&c, 1});
        } else if (!command.operands.ends_with(',')) {
            break;
        }
    }
    static const std::map<std::string, std::string> abbreviations{
        {"A", "RELEASE"}, {"C", "CANCEL"}, {"D", "DISPLAY"},  {"E", "RESET"}, {"F", "MODIFY"},
        {"H", "HOLD"},    {"M", "MOUNT"},  {"MN", "MONITOR"}, {"P", "STOP"},  {"R", "REPLY"},
        {"S", "START"},   {"U", "UNLOAD"}, {"V", "VARY"}};
    if (const auto found = abbreviations.find(command.verb); found != abbreviations.end()) {
        command.verb = found->second;
    }
    return command;
}

std::string_view OperatorCommand::first() const {
    return std::string_view(operands).substr(0, operands.find(','));
}

std::string_view OperatorCommand::rest() const {
    return std::string_view(operands).substr(std::min(first().size() + 1, operands.size()));
}

void refuse_operand(const OperatorCommand& command, const jcl::Operand& operand) {
    throw CommandRefused(fmt::format("IEE309I {} UNIDENTIFIABLE KEYWORD {}{}{}", command.verb, operand.keyword,
                                     operand.keyword.empty() ? "" : "=", operand.source));
}

std::string classes_in(const OperatorCommand& command, const jcl::Operand& operand, std::string_view allowed) {
    std::string classes;
    for (const jcl::Operand& item : operand.items()) {
        classes += item.text;
    }
    if (classes.empty() || classes.find_first_not_of(allowed) != std::string::npos) {
        refuse_operand(command, operand);
    }
    return classes;
}

} // namespace glasshouse::os
