#pragma once

#include "engine/language/position.hpp"
#include "engine/language/source.hpp"

namespace glasshouse::language::fortran {

/// The value of each is the number of its message in language/fortran-messages.tsv.
enum class Fault : unsigned {
    label_field = 1,
    stray_continuation = 2,
    too_many_continuations = 3,
    statement_expected = 4,
    end_expected = 5,
    expected = 6,
    name_expected = 7,
    long_name = 8,
    label_expected = 9,
    label_range = 10,
    operand_expected = 11,
    constant_expected = 12,
    integer_expected = 13,
    integer_or_variable_expected = 14,
    number_range = 15,
    exponent_expected = 16,
    complex_parts = 17,
    open_literal = 18,
    literal_length = 19,
    misplaced_literal = 20,
    hexadecimal = 21,
    arithmetic_expected = 22,
    logical_expected = 23,
    too_many_subscripts = 24,
    too_deep = 25,
    not_conditional = 26,
    type_length = 27,
    type_expected = 28,
    letter_range = 29,
    given_twice = 30,
    unnumbered_format = 31,
    format_code_expected = 32,
    format_depth = 33,
    format_count = 34,
    format_places = 35,
    not_allowed = 36,
    not_in_level_e = 37,
    debug_level = 38,
    invalid_character = 39,
};

struct Complaint {
    Fault fault = Fault::expected;
    Position position;
    Diagnostic diagnostic;
};

} // namespace glasshouse::language::fortran
