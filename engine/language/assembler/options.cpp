#include "engine/language/assembler/options.hpp"

#include "engine/language/assembler/syntax.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace glasshouse::language::assembler {

namespace {

struct OptionSwitch {
    std::string_view name;
    bool Options::*value;
};

constexpr std::array<OptionSwitch, 7> option_switches{{{"LIST", &Options::list},
                                                       {"DECK", &Options::deck},
                                                       {"LOAD", &Options::load},
                                                       {"RENT", &Options::check_reentrant},
                                                       {"XREF", &Options::cross_reference},
                                                       {"TEST", &Options::test},
                                                       {"ALGN", &Options::check_alignment}}};

/// They choose between things that do not differ here.
constexpr std::array<std::string_view, 8> idle_options{"OS", "DOS", "TERM", "NOTERM", "NUM", "NONUM", "STMT", "NOSTMT"};

bool set_value(Options& options, std::string_view keyword, std::string_view value) {
    if (keyword == "SYSPARM") {
        const bool enclosed = value.size() >= 2 && (value.front() == '\'' || value.front() == '(');
        options.sysparm = enclosed ? value.substr(1, value.size() - 2) : value;
        return true;
    }
    const auto lines = parse_number(value);
    if (keyword != "LINECNT" || !lines || *lines < 1 || *lines > 99) {
        return false;
    }
    options.lines_a_page = *lines;
    return true;
}

bool set_option(Options& options, std::string_view option) {
    if (const std::size_t equals = option.find('='); equals != std::string_view::npos) {
        return set_value(options, option.substr(0, equals), option.substr(equals + 1));
    }
    const bool on = !option.starts_with("NO");
    const auto* found = std::ranges::find(option_switches, option.substr(on ? 0 : 2), &OptionSwitch::name);
    if (found != option_switches.end()) {
        options.*found->value = on;
        return true;
    }
    return option.empty() || std::ranges::count(idle_options, option) > 0;
}

} // namespace

Options read_options(std::string_view parm) {
    Options options;
    for (const std::string_view option : split_operands(parm)) {
        if (!set_option(options, trim(option))) {
            options.faults.push_back({Message::invalid_option, std::string(option)});
        }
    }
    return options;
}

std::string options_in_effect(const Options& options) {
    std::string text;
    for (const OptionSwitch& option : option_switches) {
        text += fmt::format("{}{}, ", options.*option.value ? "" : "NO", option.name);
    }
    return text + fmt::format("OS, NOTERM, LINECNT = {:3}", options.lines_a_page);
}

} // namespace glasshouse::language::assembler
