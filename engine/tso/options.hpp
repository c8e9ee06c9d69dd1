#pragma once

#include "engine/core/unit_address.hpp"
#include "engine/line/terminal_kind.hpp"

#include <string>
#include <vector>

namespace glasshouse::tso {

struct LineOptions {
    UnitAddress unit;
    line::TerminalKind terminal{};
};

struct Options {
    /// For a LOGON with no PROC operand.
    std::string procedure = "IKJACCNT";
    std::vector<LineOptions> lines;
};

} // namespace glasshouse::tso
