#include "engine/station/input/statements.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::station {

namespace {

Statement classify_command(std::string_view operation) {
    constexpr std::array<std::pair<std::string_view, Statement>, 5> known{{{"", Statement::null},
                                                                           {"RJSTART", Statement::rjstart},
                                                                           {"RJEND", Statement::rjend},
                                                                           {"JED", Statement::jed},
                                                                           {"DATA", Statement::data}}};
    for (const auto& [name, statement] : known) {
        if (name == operation) {
            return statement;
        }
    }
    return Statement::command;
}

} // namespace

std::vector<std::string_view> fields_of(std::string_view card) {
    std::vector<std::string_view> fields = split(card.substr(0, 71), ' ');
    std::erase(fields, std::string_view());
    fields.resize(std::max<std::size_t>(fields.size(), 3));
    return fields;
}

Statement classify(std::string_view card) {
    if (card.starts_with("/*")) {
        return Statement::delimiter;
    }
    if (!card.starts_with("..") && !card.starts_with("//")) {
        return trim(card).empty() ? Statement::blank : Statement::other;
    }
    const std::string capitals = to_upper(card);
    const std::vector<std::string_view> fields = fields_of(capitals);
    if (card.starts_with("..")) {
        return fields[0] == ".." ? classify_command(fields[1]) : Statement::other;
    }
    if (card.starts_with("//*")) {
        return Statement::other;
    }
    if (fields[1] == "JOB") {
        return Statement::job;
    }
    if (fields[1] == "DD" && (fields[2] == "DATA" || fields[2].starts_with("DATA,"))) {
        return Statement::dd_data;
    }
    return fields[0] == "//" && fields[1].empty() ? Statement::end_of_job : Statement::other;
}

bool is_for_monitor(std::string_view card) {
    const std::string capitals = to_upper(card);
    const std::vector<std::string_view> fields = fields_of(capitals);
    return card.starts_with("// ") && (fields[1] == "JOB" || (fields[1] == "XEQ" && fields[2] == "RJE"));
}

std::string job_name(std::string_view job_card) {
    return to_upper(printable(fields_of(job_card)[0].substr(2, 8)));
}

std::optional<DataSource> data_source(std::string_view card) {
    const std::string capitals = to_upper(fields_of(card)[2]);
    const std::vector<std::string_view> operands = split(capitals, ',');
    if (operands.size() < 2 || operands.size() > 4 || operands[0] != "DMS") {
        return std::nullopt;
    }
    if (operands.size() == 2) {
        return operands[1] == "C" ? std::optional(DataSource{}) : std::nullopt;
    }
    const DataSource source{parse_disk_address(operands[2]),
                            operands.size() == 4 ? parse_number(operands[3]) : std::nullopt};
    const bool valid = operands[1] == "D" && source.sector && (operands.size() == 3 || source.blocks.value_or(0) > 0);
    return valid ? std::optional(source) : std::nullopt;
}

} // namespace glasshouse::station
