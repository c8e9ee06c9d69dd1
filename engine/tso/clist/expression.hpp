#pragma once

// Arithmetic and comparisons, on text in which the variables have been replaced.

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace glasshouse::tso::clist {

/// Where a character has come from, which decides whether it can be an operator.
enum class Origin : std::uint8_t { statement, variable, string };

struct Character {
    char code = ' ';
    Origin origin = Origin::statement;
};

using Expansion = std::vector<Character>;
using Expression = std::span<const Character>;

std::string text_of(Expression expression);
/// Without the blanks at its ends, but for those of a string.
Expression trimmed(Expression expression);
/// At each separator of the statement's own that is outside parentheses.
std::vector<Expression> split_at(Expression expression, char separator, std::size_t most_parts);

/// Nothing, unless it is a whole number that fits in a word.
std::optional<std::int32_t> whole_number(std::string_view text);

// These throw Fault.

/// The result if it is arithmetic, and else its text.
std::string plain_value(Expression expression);
/// The same, but characters may not be the operands of the statement's own arithmetic.
std::string assigned_value(Expression expression);
std::int32_t number_value(Expression expression);
bool holds(Expression condition);

} // namespace glasshouse::tso::clist
