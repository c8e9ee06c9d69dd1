#include "engine/site/settings/tso_settings.hpp"

#include <algorithm>

namespace glasshouse::site {

namespace {

void read_lines(const Entry& entry, Settings& settings) {
    const std::string list = entry.text();
    for (const std::string_view item : split(list, ',')) {
        if (trim(item).empty()) {
            continue;
        }
        const auto ends = split(trim(item), '-');
        const auto first = UnitAddress::parse(ends.front());
        const auto last = UnitAddress::parse(ends.back());
        if (ends.size() > 2 || !first || !last || *last < *first) {
            entry.reject("must be lines and ranges of lines, such as \"020,044-047\"");
        }
        for (unsigned number = first->value(); number <= last->value(); ++number) {
            const UnitAddress unit(number);
            if (std::ranges::count(settings.terminal_lines, unit, &crje::LineOptions::unit) == 0) {
                entry.reject(fmt::format("names {}, which is not one of the site's terminal lines", unit.text()));
            }
            settings.tso.lines.push_back({unit});
        }
    }
}

} // namespace

void read_tso(const Entry& entry, Settings& settings) {
    if (entry.key() == "lines") {
        read_lines(entry, settings);
    } else if (entry.key() != "procedure") {
        entry.unknown();
    } else if (is_name(entry.word())) {
        settings.tso.procedure = entry.word();
    } else {
        entry.reject("must be 1 to 8 letters and digits, the first a letter");
    }
}

void share_lines(Settings& settings) {
    const std::vector<tso::LineOptions> given = std::exchange(settings.tso.lines, {});
    for (const crje::LineOptions& line : settings.terminal_lines) {
        if (line.unit == first_tso_line || line.unit == last_tso_line ||
            std::ranges::count(given, line.unit, &tso::LineOptions::unit) > 0) {
            settings.tso.lines.push_back({line.unit, line.terminal});
        } else {
            settings.crje.lines.push_back(line);
        }
    }
}

} // namespace glasshouse::site
