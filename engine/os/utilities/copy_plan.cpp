#include "engine/os/utilities/copy_plan.hpp"

namespace glasshouse::os {

namespace {

constexpr std::size_t most_copy_choices = 5000;

/// A keyword may be cut to its first letter.
const jcl::Operand* find_either(const ControlOperands& operands, std::string_view keyword) {
    const jcl::Operand* const whole = operands.find(keyword);
    return whole != nullptr ? whole : operands.find(keyword.substr(0, 1));
}

bool is_replace(const jcl::Operand& operand, std::string_view field) {
    return jcl::choice_in(operand, field, {"", "R"}) == 1;
}

} // namespace

bool CopyStep::is_copy(const ControlStatement& statement) {
    return statement.operation == "COPY" || statement.operation == "C";
}

bool CopyStep::ended_by(const ControlStatement& statement) const {
    return is_copy(statement) || (statement.operation.empty() && !statement.empty() && !inputs.empty());
}

void CopyStep::read(const ControlStatement& statement) {
    const std::string& operation = statement.operation;
    if (is_copy(statement)) {
        read_copy({statement, "OUTDD O INDD I LIST TYPCOPY MAXNAME"});
    } else if (operation.empty()) {
        read_inputs({statement, "INDD I"});
    } else if (operation == "SELECT" || operation == "S" || operation == "EXCLUDE" || operation == "E") {
        const ControlOperands operands(statement, "MEMBER M");
        read_members(operands.has("M") ? operands.get("M") : operands.get("MEMBER"),
                     operation[0] == 'S' ? Choice::selected : Choice::excluded);
    } else if (operation == "MEMBER") {
        read_members(ControlOperands(statement, "NAME").get("NAME"), choice == Choice::all ? Choice::selected : choice);
    } else {
        throw UtilityFault("IEB104I INVALID COMMAND OR KEYWORD - " + operation);
    }
}

void CopyStep::read_copy(const ControlOperands& operands) {
    list = operands.choice("LIST", {"YES", "NO"}) != "NO";
    if (const jcl::Operand* const given = find_either(operands, "OUTDD")) {
        output = jcl::name_in(given->item(0).text, "OUTDD");
        read_inputs(operands);
        return;
    }
    if (find_either(operands, "INDD") != nullptr) {
        throw UtilityFault("IEB110I OUTDD OR INDD NOT SPECIFIED");
    }
    inputs = {{"SYSUT1"}};
    operands.number("MAXNAME", 0, 99'999);
    if (const std::string kind = operands.choice("TYPCOPY", {"I", "E"}); !kind.empty()) {
        choice = kind == "I" ? Choice::selected : Choice::excluded;
    }
}

void CopyStep::read_inputs(const ControlOperands& operands) {
    const jcl::Operand* const given = find_either(operands, "INDD");
    for (const jcl::Operand& item : given != nullptr ? given->items() : std::vector<jcl::Operand>{}) {
        jcl::limit_positionals(item, "INDD", 2);
        inputs.push_back({jcl::name_in(item.item(0).text, "INDD"), is_replace(item.item(1), "INDD")});
    }
}

void CopyStep::read_members(const jcl::Operand& list_of_members, Choice kind) {
    if (choice != Choice::all && choice != kind) {
        throw UtilityFault("IEB111I SELECT AND EXCLUDE CANNOT BE MIXED IN ONE COPY STEP");
    }
    choice = kind;
    for (const jcl::Operand& item : list_of_members.items()) {
        jcl::limit_positionals(item, "MEMBER", kind == Choice::selected ? 3 : 1);
        const MemberChoice member{member_name_in(item.item(0), "MEMBER"),
                                  item.item(1).omitted() ? "" : member_name_in(item.item(1), "MEMBER"),
                                  is_replace(item.item(2), "MEMBER")};
        if (members.size() == most_copy_choices) {
            throw UtilityFault("IEB105I PARAMETER INVALID - TOO MANY MEMBERS ARE NAMED");
        }
        members.push_back(member);
    }
}

} // namespace glasshouse::os
