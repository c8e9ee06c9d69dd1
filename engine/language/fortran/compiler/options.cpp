#include "engine/language/fortran/compiler/options.hpp"

#include "engine/core/text.hpp"

#include <array>

namespace glasshouse::language::fortran {

namespace {

struct OptionSwitch {
    std::string_view on;
    std::string_view off;
    bool Options::*setting;
};

constexpr auto option_switches = std::to_array<OptionSwitch>({{"ID", "NOID", &Options::identify},
                                                              {"BCD", "EBCDIC", &Options::bcd},
                                                              {"SOURCE", "NOSOURCE", &Options::source},
                                                              {"LIST", "NOLIST", &Options::list},
                                                              {"DECK", "NODECK", &Options::deck},
                                                              {"LOAD", "NOLOAD", &Options::load},
                                                              {"MAP", "NOMAP", &Options::map}});

bool take_option(Options& options, std::string_view word) {
    for (const OptionSwitch& each : option_switches) {
        if (word == each.on || word == each.off) {
            options.*each.setting = word == each.on;
            return true;
        }
    }
    const std::string_view value = word.substr(word.find('=') + 1);
    if (word.starts_with("NAME=") && is_name(value, 6)) {
        options.name = value;
        return true;
    }
    if (word.starts_with("LINECNT=") && parse_number(value).value_or(0) > 0) {
        options.line_count = *parse_number(value);
        return true;
    }
    return word.empty();
}

} // namespace

Options Options::from_parm(std::string_view parm) {
    Options options;
    // In PARM=(LOAD,'LINECNT=50') the apostrophes reach the program.
    std::string words(parm);
    std::erase(words, '\'');
    for (const std::string_view word : split(words, ',')) {
        if (!take_option(options, trim(word))) {
            options.ignored.emplace_back(trim(word));
        }
    }
    return options;
}

std::string Options::switches() const {
    std::string text;
    for (const OptionSwitch& each : option_switches) {
        text += text.empty() ? "" : ",";
        text += this->*each.setting ? each.on : each.off;
    }
    return text;
}

} // namespace glasshouse::language::fortran
