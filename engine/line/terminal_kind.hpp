#pragma once

#include "engine/core/time.hpp"
#include "engine/line/typewriter_code.hpp"

#include <string_view>

namespace glasshouse::line {

enum class TerminalType { ibm2741, ibm2740, ibm1050, ascii };

constexpr std::string_view name_of(TerminalType type) {
    constexpr std::array<std::string_view, 4> names{"2741", "2740", "1050", "ascii"};
    return names.at(static_cast<std::size_t>(type));
}

/// What is at the far end of a start-stop line.
struct TerminalKind {
    TerminalType type = TerminalType::ascii;
    CodeSet code = CodeSet::pttc_ebcd; ///< of an IBM typewriter
    bool interrupt = true;             ///< its attention key can stop output
    bool switched = true;              ///< it dials in, and the call ends with the session
    bool request_key = false;          ///< a 1050's, which stops output at the end of a group of lines
    bool checking = true;              ///< a 2740 has the record checking feature, as every 1050 has
    char address = 'A';                ///< a 1050's station letter

    bool typewriter() const { return type != TerminalType::ascii; }
    /// 14.8 characters a second on an IBM typewriter, and 30 on an ASCII line.
    Duration character_time() const { return std::chrono::microseconds(typewriter() ? 67'500 : 33'333); }
};

} // namespace glasshouse::line
