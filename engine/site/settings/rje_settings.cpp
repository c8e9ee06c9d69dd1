#include "engine/site/settings/rje_settings.hpp"

#include "engine/site/settings/settings_entry.hpp"

namespace glasshouse::site {

namespace {

char station_character(const Entry& entry) {
    const std::string text = entry.text();
    if (text.size() != 1 || text.front() <= ' ') {
        entry.reject("must be one character");
    }
    return text.front();
}

void read_station(const Entry& table, rje::Options& options) {
    const std::string name = to_upper(table.key());
    if (!is_name(name)) {
        table.reject("must be named by 1 to 8 letters and digits, the first a letter");
    }
    rje::StationOptions& station = options.stations[name];
    for (const Entry& entry : table.entries()) {
        if (entry.key() == "type") {
            station.type = entry.one_of<rje::StationOptions::Type>("processor 2780 3780 multileaving");
        } else if (entry.key() == "print_size") {
            station.print_size = entry.number(80, 144);
        } else if (entry.key() == "compression") {
            station.compression = entry.flag();
        } else if (entry.key() == "block_size") {
            station.block_size = entry.number(200, 1000);
        } else if (entry.key() == "multiple_records") {
            station.multiple_records = entry.flag();
        } else if (entry.key() == "polling" || entry.key() == "selection") {
            (entry.key() == "polling" ? station.polling : station.selection) = station_character(entry);
        } else {
            entry.unknown();
        }
    }
}

} // namespace

void read_rje(const Entry& entry, rje::Options& options) {
    if (entry.key() == "jobs") {
        options.jobs = entry.number(1, 999);
    } else if (entry.key() == "stations") {
        for (const Entry& station : entry.entries()) {
            read_station(station, options);
        }
    } else {
        entry.unknown();
    }
}

bool read_bsc_rule(const Entry& entry, line::bsc::Rules& rules) {
    using line::bsc::Rules;
    static const std::map<std::string_view, Duration Rules::*> waits{
        {"reply_wait_ms", &Rules::reply_wait}, {"delay_ms", &Rules::delay}, {"silence_ms", &Rules::silence}};
    if (const auto wait = waits.find(entry.key()); wait != waits.end()) {
        rules.*wait->second = std::chrono::milliseconds(entry.number(50, 600'000));
    } else if (entry.key() == "tries") {
        rules.tries = entry.number(1, 255);
    } else if (entry.key() == "most_delays") {
        rules.most_delays = entry.number(1, 65'535);
    } else if (entry.key() == "wack") {
        rules.sends_wack = entry.flag();
    } else {
        return false;
    }
    return true;
}

bool read_bsc_line(const Entry& table, rje::Options& options) {
    const auto line = std::ranges::find(options.lines, UnitAddress::parse(table.key()), &rje::LineOptions::unit);
    if (line == options.lines.end()) {
        return false;
    }
    for (const Entry& entry : table.entries()) {
        if (entry.key() == "mode") {
            line->mode = entry.one_of<rje::LineOptions::Mode>("leased switched multipoint multileaving");
        } else if (entry.key() == "speed") {
            line->bits_a_second = entry.number(600, 230'400);
        } else if (entry.key() == "stations") {
            line->stations.clear();
            std::ranges::transform(entry.items(), std::back_inserter(line->stations), &Entry::word);
        } else if (!read_bsc_rule(entry, line->rules)) {
            entry.unknown();
        }
    }
    return true;
}

void check_rje(const rje::Options& options, const std::string& file) {
    for (const rje::LineOptions& line : options.lines) {
        const auto known = [&](const std::string& name) { return options.stations.contains(name); };
        if (line.stations.empty() || !std::ranges::all_of(line.stations, known)) {
            throw InputError(
                fmt::format("{}: lines.{}.stations must name one or more of rje.stations", file, line.unit.text()));
        }
    }
}

} // namespace glasshouse::site
