#include "engine/os/utilities/printing/print_plan.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {
constexpr unsigned largest_count = 99'999'999;
constexpr unsigned most_print_fields = 1000;
} // namespace

void PrintPlan::read(const ControlStatement& statement) {
    const std::string& operation = statement.operation;
    if (begun == (operation == "PRINT" || operation == "PUNCH")) {
        throw UtilityFault("IEB401I PRINT/PUNCH STATEMENT NOT FIRST");
    }
    if (!begun) {
        read_heading(statement);
    } else if (operation == "TITLE") {
        read_title({statement, "ITEM"});
    } else if (operation == "MEMBER") {
        read_member({statement, "NAME"});
    } else if (operation == "RECORD") {
        read_record({statement, "IDENT FIELD"});
    } else if (operation != "LABELS") {
        throw UtilityFault(operation == "EXITS" ? "IEB402I INVALID OPERATION - EXIT ROUTINES ARE NOT SUPPORTED"
                                                : "IEB402I INVALID OPERATION " + operation);
    }
}

void PrintPlan::read_heading(const ControlStatement& statement) {
    begun = true;
    punch = statement.operation == "PUNCH";
    const ControlOperands operands(
        statement, std::string("PREFORM TYPORG TOTCONV CNTRL STRTAFT STOPAFT SKIP MAXNAME MAXFLDS MAXGPS MAXLITS ") +
                       (punch ? "CDSEQ CDINCR" : "INITPG MAXLINE"));
    for (const char* const limit : {"MAXNAME", "MAXFLDS", "MAXGPS", "MAXLITS"}) {
        allowed_[limit] = operands.number(limit, 0, largest_count).value_or(0);
    }
    if (const std::string form = operands.choice("PREFORM", {"A", "M"}); !form.empty()) {
        preformatted = form == "A" ? dataset::ControlCharacters::asa : dataset::ControlCharacters::machine;
    }
    partitioned = operands.choice("TYPORG", {"PS", "PO"}) == "PO";
    if (operands.has("TOTCONV")) {
        conversion = conversion_in(operands.get("TOTCONV"));
    }
    spacing = operands.number("CNTRL", 1, punch ? 2 : 3).value_or(spacing);
    start_after = operands.number("STRTAFT", 0, largest_count).value_or(0);
    stop_after = operands.number("STOPAFT", 0, largest_count);
    skip = operands.number("SKIP", 1, largest_count).value_or(skip);
    first_page = operands.number("INITPG", 0, 9999).value_or(first_page);
    page_lines = operands.number("MAXLINE", 1, largest_count).value_or(page_lines);
    first_card_number = operands.number("CDSEQ", 0, largest_count);
    card_increment = operands.number("CDINCR", 0, largest_count).value_or(card_increment);
}

void PrintPlan::read_title(const ControlOperands& operands) {
    if (titles.size() == 2) {
        throw UtilityFault("IEB403I MORE THAN TWO TITLE STATEMENTS");
    }
    std::string title(width(), ' ');
    for (const jcl::Operand& item : operands.all()) {
        jcl::limit_positionals(item, "ITEM", 2);
        const std::string text = item.item(0).text;
        const std::size_t place = item.item(1).omitted() ? 0 : jcl::number_in(item.item(1), "ITEM", 1, 120) - 1;
        if (place + text.size() > width()) {
            throw UtilityFault("IEB405I PARAMETER INVALID OR OMITTED - THE ITEM RUNS OFF THE LINE");
        }
        title.replace(place, text.size(), text);
    }
    titles.push_back(title);
}

void PrintPlan::read_member(const ControlOperands& operands) {
    if (!partitioned) {
        throw UtilityFault("IEB441I MEMBER INVALID - TYPORG NOT PO");
    }
    if (!parts.empty() && parts.front().member.empty()) {
        throw UtilityFault("IEB410I INCORRECT RECORD STATEMENT - IT COMES BEFORE THE FIRST MEMBER STATEMENT");
    }
    use_up("MAXNAME");
    parts.push_back({member_name_in(operands.get("NAME").item(0), "NAME")});
}

void PrintPlan::read_record(const ControlOperands& operands) {
    auto& groups = (parts.empty() ? parts.emplace_back() : parts.back()).groups;
    if (!groups.empty() && groups.back().identifier.empty()) {
        throw UtilityFault("IEB410I INCORRECT RECORD STATEMENT - THE ONE BEFORE HAS NO IDENT");
    }
    RecordGroup& group = groups.emplace_back();
    for (const jcl::Operand& operand : operands.all()) {
        if (operand.keyword == "IDENT") {
            use_up("MAXGPS");
            group.identify(operand);
            continue;
        }
        use_up("MAXFLDS");
        FieldEdit& field = group.fields.emplace_back(FieldEdit::from_operand(operand));
        field.conversion = conversion_in(operand.item(2));
        if (field.to + field.output_length() > (punch ? 80 : 144) || group.fields.size() > most_print_fields) {
            throw UtilityFault("IEB405I PARAMETER INVALID OR OMITTED - THE FIELD RUNS OFF THE LINE");
        }
    }
}

FieldEdit::Conversion PrintPlan::conversion_in(const jcl::Operand& operand) const {
    using enum FieldEdit::Conversion;
    return std::array{none, hexadecimal, punch ? unpack : signed_digits}.at(
        jcl::choice_in(operand, "CONVERSION", {"", "XE", "PZ"}));
}

void PrintPlan::use_up(const std::string& limit) {
    if (allowed_[limit] == 0) {
        throw UtilityFault(fmt::format("IEB404I KEYWORD INVALID OR OMITTED - {} IS MISSING OR TOO SMALL", limit));
    }
    --allowed_[limit];
}

} // namespace glasshouse::os
