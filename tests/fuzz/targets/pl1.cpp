// PL/I statements, after a byte that holds the checker's options.

#include "engine/language/pl1/checker.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"

namespace glasshouse::fuzz {

void pl1(std::string_view input) {
    const unsigned choice = take_byte(input);
    const language::pl1::Options options{.thorough = (choice & 1U) == 0,
                                         .char48 = (choice & 2U) != 0,
                                         .left_margin = (choice & 4U) == 0 ? 1U : 2U,
                                         .right_margin = (choice & 8U) == 0 ? 80U : 20U};
    const auto lines = numbered_lines_of(input);
    language::pl1::is_complete(lines, options);
    for (const language::Diagnostic& each : language::pl1::check(lines, options)) {
        require(each.line >= 1 && each.line <= lines.size() && !each.text.empty(),
                "a message names a line and a fault");
    }
}

} // namespace glasshouse::fuzz
