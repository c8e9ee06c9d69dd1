#pragma once

#include "engine/language/fortran/fault.hpp"

namespace glasshouse::language::fortran {

/// The value of each is its IEY number, in language/fortran-compiler-messages.tsv.
enum class Message : unsigned {
    illegal_type = 1,
    label_needed = 2,
    name_length = 3,
    illegal_label = 5,
    duplicate_label = 6,
    id_conflict = 7,
    allocation = 8,
    order = 9,
    size = 10,
    undimensioned = 11,
    subscript = 12,
    syntax = 13,
    convert = 14,
    no_end_card = 15,
    illegal_statement = 16,
    argument_count = 18,
    function_undefined = 19,
    common_block = 20,
    unclosed_do = 21,
    undefined_label = 22,
    equivalence_allocation = 23,
    equivalence_definition = 24,
    dummy_dimension = 25,
    block_data = 26,
    continuations = 27,
    too_large = 31,
    null_program = 32,
    dimensioned_before = 37,
    size_warning = 38,
};

/// From this severity on, a program unit gives no object module.
constexpr unsigned error_severity = 8;

struct Finding {
    Message message = Message::syntax;
    Position position; ///< line 0 is the unit as a whole
    std::string detail;
    /// The statement was compiled all the same, so the message is only a warning.
    bool tolerated = false;

    unsigned severity() const;
    /// Such as "IEY013I SYNTAX - COMMA EXPECTED".
    std::string text() const;
};

Finding finding_for(const Complaint& complaint);

/// Thrown to give up a statement.
struct Rejection {
    Finding finding;
};

[[noreturn]] void reject(Message message, Position where, std::string detail);

} // namespace glasshouse::language::fortran
