#pragma once

#include "engine/line/terminal_kind.hpp"

#include <optional>
#include <string>

namespace glasshouse::os {

/// BTAM's on-line terminal test. A request is 99999, two digits for the test, one for the type of terminal, a 1050's
/// station letter, and any text. Gives what to type in reply; nothing, if the line is no request.
std::optional<std::string> terminal_test_reply(std::string_view typed, const line::TerminalKind& kind);

} // namespace glasshouse::os
