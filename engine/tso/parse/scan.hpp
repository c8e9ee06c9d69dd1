#pragma once

// Command scan: finding the name at the head of a command.

#include <string>
#include <string_view>

namespace glasshouse::tso {

struct ScannedCommand {
    enum class Kind { valid, empty, question_mark, invalid };

    Kind kind = Kind::empty;
    /// In capitals, without a percent sign. If it is invalid, this is the word that stands in its place.
    std::string name{};
    std::size_t name_offset = 0;
    /// Where the operands begin, or the end of the text. After a question mark or an invalid name it has not moved.
    std::size_t offset = 0;
    bool has_operands = false;
    /// The name came after a percent sign.
    bool implicit_exec = false;
};

/// Without `check_syntax`, a name is whatever comes before a command delimiter.
ScannedCommand scan_command(std::string_view text, std::size_t offset = 0, bool check_syntax = true);

/// Passes blanks, commas, tabs and comments.
std::size_t skip_separators(std::string_view text, std::size_t offset);

} // namespace glasshouse::tso
