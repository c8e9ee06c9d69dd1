#include "engine/os/utilities/generate_plan.hpp"

#include "engine/os/utilities/control_statement.hpp"

#include <fmt/core.h>
#include <map>

namespace glasshouse::os {

namespace {

constexpr unsigned largest_allowance = 1'000'000;

class PlanReader {
public:
    void read(const ControlStatement& statement) {
        if (statement.unfinished) {
            throw UtilityFault("IEB337I INVALID COMMAND - EXPECTED CONTINUATION NOT RECEIVED");
        }
        const auto operands = jcl::parse_operands(statement.operand_field);
        if (statement.operation == "GENERATE") {
            read_generate(operands);
        } else if (statement.operation == "MEMBER") {
            read_member(operands);
        } else if (statement.operation == "RECORD") {
            read_record(operands);
        } else if (statement.operation == "EXITS") {
            throw UtilityFault("IEB336I INVALID COMMAND - EXIT ROUTINES ARE NOT SUPPORTED");
        } else if (statement.operation != "LABELS" || statement.operand_field == "DATA=INPUT") {
            throw UtilityFault("IEB336I INVALID COMMAND " + statement.operation);
        }
    }

    std::vector<RecordGroup> groups;

private:
    static UtilityFault invalid_keyword(const jcl::Operand& operand) {
        return UtilityFault{"IEB338I INVALID KEYWORD " + (operand.keyword.empty() ? operand.source : operand.keyword)};
    }

    void read_generate(const std::vector<jcl::Operand>& operands) {
        for (const jcl::Operand& operand : operands) {
            if (!allowed_.contains(operand.keyword)) {
                throw invalid_keyword(operand);
            }
            allowed_[operand.keyword] = jcl::number_in(operand, operand.keyword, 0, largest_allowance);
        }
    }

    void use_up(const std::string& limit, std::size_t count) {
        if (allowed_.at(limit) < count) {
            throw UtilityFault(fmt::format("IEB342I INVALID SPACE ALLOCATION - {} IS MISSING OR TOO SMALL", limit));
        }
        allowed_.at(limit) -= count;
    }

    void start_group() {
        if (!groups.empty() && groups.back().identifier.empty()) {
            throw UtilityFault("IEB339I COMMAND MISSING PRECEDING THIS ONE - THE GROUP BEFORE HAS NO IDENT");
        }
        groups.emplace_back();
    }

    void read_member(const std::vector<jcl::Operand>& operands) {
        if (operands.size() != 1 || operands[0].keyword != "NAME") {
            throw UtilityFault("IEB338I INVALID KEYWORD - MEMBER TAKES NAME ALONE");
        }
        if (!groups.empty() && groups.front().member.empty()) {
            throw UtilityFault("IEB339I COMMAND MISSING PRECEDING THIS ONE - THE FIRST GROUP HAS NO MEMBER");
        }
        const auto names = operands[0].items();
        use_up("MAXNAME", names.size());
        start_group();
        groups.back().member = member_name_in(names.front(), "NAME");
        for (const jcl::Operand& alias : std::span(names).subspan(1)) {
            groups.back().aliases.push_back(member_name_in(alias, "NAME"));
        }
        awaiting_record_ = true;
    }

    void read_record(const std::vector<jcl::Operand>& operands) {
        if (!awaiting_record_) {
            start_group();
        }
        awaiting_record_ = false;
        for (const jcl::Operand& operand : operands) {
            if (operand.keyword == "IDENT") {
                use_up("MAXGPS", 1);
                groups.back().identify(operand);
            } else if (operand.keyword == "FIELD") {
                groups.back().fields.push_back(read_field(operand));
            } else {
                throw invalid_keyword(operand);
            }
        }
    }

    FieldEdit read_field(const jcl::Operand& operand) {
        use_up("MAXFLDS", 1);
        FieldEdit field = FieldEdit::from_operand(operand);
        use_up("MAXLITS", field.literal ? field.literal->size() : 0);
        field.conversion =
            static_cast<FieldEdit::Conversion>(jcl::choice_in(operand.item(2), "FIELD", {"", "PZ", "ZP", "HE"}));
        return field;
    }

    std::map<std::string, std::size_t> allowed_{{"MAXNAME", 0}, {"MAXFLDS", 0}, {"MAXGPS", 0}, {"MAXLITS", 0}};
    bool awaiting_record_ = false;
};

} // namespace

GeneratePlan read_generate_plan(std::span<const std::string> cards) {
    GeneratePlan plan;
    PlanReader reader;
    const auto note_fault = [&plan](std::string message) {
        plan.listing.push_back(std::move(message));
        plan.failed = true;
    };
    while (!cards.empty()) {
        const ControlStatement statement = take_statement(cards);
        plan.listing.insert(plan.listing.end(), statement.cards.begin(), statement.cards.end());
        if (statement.empty()) {
            continue;
        }
        try {
            reader.read(statement);
        } catch (const UtilityFault& fault) {
            note_fault(fault.what());
        } catch (const jcl::JclError& error) {
            note_fault(renumbered("IEB340I INVALID PARAMETER", error));
        }
    }
    plan.groups = std::move(reader.groups);
    if (plan.groups.empty()) {
        plan.groups.emplace_back();
    }
    return plan;
}

} // namespace glasshouse::os
