#pragma once

// The forms of the positional operands. Each function starts at the operand's first character, and after `found` has
// passed it. What follows it is for the caller to judge.

#include "engine/tso/parse/forms/cursor.hpp"

namespace glasshouse::tso::parsing {

enum class Match {
    missing, ///< it does not begin as one
    found,
    invalid, ///< if `typed` has been set, it is what to show, and the cursor has passed it
};

/// Any kind but a keyword, an expression, and those that depend on a self-defining delimiter. Passwords are left.
Match scan_form(Cursor& cursor, const Operand& operand, std::string_view prefix, Found& found);

Match scan_address(Cursor& cursor, bool extended, Found& found);
Match scan_term(Cursor& cursor, const Operand& operand, Found& found);
Match scan_reserved_word(Cursor& cursor, const Operand& operand, Found& found);

} // namespace glasshouse::tso::parsing
