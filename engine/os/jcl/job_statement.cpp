#include "engine/os/jcl/job_statement.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::os::jcl {

void JobStatement::noting_faults(const std::function<void()>& action) {
    try {
        action();
    } catch (const JclError& error) {
        faults.emplace_back(error.what());
    }
}

const Operand* JobStatement::find(std::string_view keyword) const {
    const auto found = std::ranges::find(operands, keyword, &Operand::keyword);
    return found == operands.end() ? nullptr : &*found;
}

JobStatement parse_statement(const Statement& statement, std::string_view operands) {
    JobStatement result{.name = statement.name, .operation = statement.operation};
    for (const std::string& card : statement.cards) {
        result.lines.push_back({std::string(trim_right(card))});
    }
    if (statement.comment || (is_command(statement.name, statement.operation) && !statement.unfinished)) {
        result.operation.clear();
        return result;
    }
    result.noting_faults([&] {
        if (statement.unfinished) {
            throw JclError(std::ranges::count(operands, '\'') % 2 != 0 ? "IEF629I INCORRECT USE OF APOSTROPHE"
                                                                       : "IEF621I EXPECTED CONTINUATION NOT RECEIVED");
        }
        if (statement.operation.empty()) {
            throw JclError("IEF605I UNIDENTIFIED OPERATION FIELD");
        }
        result.operands = parse_operands(operands);
    });
    result.readable = result.faults.empty();
    for (Operand& operand : result.operands) {
        if (statement.operation == "DD" && (operand.keyword == "DSN" || operand.keyword == "VOL")) {
            operand.keyword = operand.keyword == "DSN" ? "DSNAME" : "VOLUME";
        }
    }
    return result;
}

} // namespace glasshouse::os::jcl
