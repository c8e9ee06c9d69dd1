#include "engine/station/system34/transfer/line_records.hpp"

#include "engine/core/text.hpp"
#include "engine/station/system34/transfer/transfer_plan.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::station::system34 {

namespace {

const FileName configuration_file{"BSCCONF"};
const FileName counters_file{"BSCCOUNT"};
const FileName errors_file{"BSCERROR"};
constexpr std::size_t errors_kept = 21;
constexpr std::size_t counter_name_width = 24;
constexpr std::size_t counter_width = 11;

std::vector<std::string> records_of(Disk& disk, const FileName& file) {
    return disk.read(file).value_or(std::vector<std::string>());
}

void write_configuration(Disk& disk, const Keywords& keywords) {
    std::vector<std::string> records;
    for (const auto& [keyword, value] : keywords) {
        records.push_back(fmt::format("{}-{}", keyword, value));
    }
    disk.write(configuration_file, records);
}

} // namespace

Keywords line_configuration(Disk& disk) {
    Keywords keywords;
    for (const std::string& record : records_of(disk, configuration_file)) {
        if (const std::size_t hyphen = record.find('-'); hyphen != std::string::npos) {
            keywords[record.substr(0, hyphen)] = trim(record.substr(hyphen + 1));
        }
    }
    return keywords;
}

void set_up_adapter(Facilities& system, bool ascii) {
    const bool half_rate = line_configuration(system.disk)["BRATE"] == "H";
    system.adapter.set_speed(system.options.bits_a_second / (half_rate ? 2 : 1));
    system.adapter.set_ascii(ascii);
}

void log_counters(Disk& disk, const Counters& job) {
    Counters totals;
    for (const std::string& record : records_of(disk, counters_file)) {
        const std::string line = padded(record, counter_name_width + 2 * counter_width);
        totals[std::string(trim(line.substr(0, counter_name_width)))] =
            parse_number(trim(line.substr(counter_name_width + counter_width))).value_or(0);
    }
    for (const auto& [name, count] : job) {
        totals[name] += count;
    }
    std::vector<std::string> records;
    for (const auto& [name, total] : totals) {
        records.push_back(fmt::format("{0:{3}}{1:{4}}{2:{4}}", name, job.contains(name) ? job.at(name) : 0, total,
                                      counter_name_width, counter_width));
    }
    disk.write(counters_file, records);
}

void log_errors(Disk& disk, std::span<const std::string> errors) {
    std::vector<std::string> records(errors.rbegin(), errors.rend());
    std::ranges::move(records_of(disk, errors_file), std::back_inserter(records));
    disk.write(errors_file, std::span(records).first(std::min(records.size(), errors_kept)));
}

std::unique_ptr<Program> change_line_configuration(const Statement& command, Facilities& system) {
    command.allow(0, command.verb() == "ALTERBSC" ? "BRATE ERC SLINE" : "ADDR BLANK LINE RCSP RID SWTYP TID");
    Keywords keywords = line_configuration(system.disk);
    for (const auto& [keyword, value] : command.keywords()) {
        keywords[keyword] = value;
    }
    std::erase_if(keywords, [](const auto& each) { return each.second.empty(); });
    check_line_keywords(command.verb(), keywords);
    if (!command.keywords().empty()) {
        write_configuration(system.disk, keywords);
    }
    std::string shown;
    for (const auto& [keyword, value] : keywords) {
        shown += fmt::format("{}{}-{}", shown.empty() ? "" : ",", keyword, value);
    }
    system.console.say(shown.empty() ? "NOTHING IS ALTERED OR OVERRIDDEN" : printable(shown));
    return nullptr;
}

std::unique_ptr<Program> switch_trace(const Statement& command, Facilities& system) {
    command.allow(1, "");
    if (command.word(0) != "ON" && command.word(0) != "OFF") {
        throw Refusal("TRACE TAKES ON OR OFF");
    }
    Keywords keywords = line_configuration(system.disk);
    keywords.erase("TRACE");
    if (command.word(0) == "ON") {
        keywords["TRACE"] = "ON";
    }
    write_configuration(system.disk, keywords);
    return nullptr;
}

std::unique_ptr<Program> show_line_records(const Statement& command, Facilities& system) {
    command.allow(0, "");
    system.console.show(fmt::format("{0:{3}}{1:>{4}}{2:>{4}}", "BSC COUNTERS", "LAST JOB", "IN ALL", counter_name_width,
                                    counter_width));
    for (const std::string& record : records_of(system.disk, counters_file)) {
        system.console.show(printable(record));
    }
    system.console.show("BSC ERROR HISTORY, THE LATEST FIRST");
    for (const std::string& record : records_of(system.disk, errors_file)) {
        system.console.show(printable(record));
    }
    return nullptr;
}

} // namespace glasshouse::station::system34
