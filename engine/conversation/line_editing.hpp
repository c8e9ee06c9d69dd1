#pragma once

// What happens to a line between the terminal and a command: IHKLAD, IHKLAT and IHKLEW.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace glasshouse::conversation {

/// Positions in a line, counted from 1, in ascending order.
using TabStops = std::vector<std::size_t>;

struct EditedLine {
    static constexpr std::size_t longest = 128;

    enum class Verdict {
        entered,
        cancelled, ///< by a backspace just before its end
        too_long,
        no_code, ///< a character has no EBCDIC code
    };

    Verdict verdict;
    std::string text{};
};

/// Applies backspaces, and turns tabs into blanks if there are any stops.
EditedLine edit_typed_line(std::string_view typed, const TabStops& stops);

/// With the first `old_text` replaced, or all of them; nothing if there is none.
std::optional<std::string> substituted(std::string_view line, std::string_view old_text, std::string_view new_text,
                                       bool all);

/// Puts a tab in place of each run of more than three blanks that reaches a stop.
std::string with_output_tabs(std::string_view line, const TabStops& stops);

} // namespace glasshouse::conversation
