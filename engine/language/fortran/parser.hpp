#pragma once

#include "engine/language/fortran/checker.hpp"
#include "engine/language/fortran/fault.hpp"
#include "engine/language/fortran/tree.hpp"

namespace glasshouse::language::fortran {

struct Program {
    std::vector<Statement> statements; ///< in order, without those that have a diagnostic
    Diagnostics diagnostics;
};

Program parse(SourceLines lines, Level level);

struct ParsedStatement {
    Statement statement; ///< after a complaint other than of a long name, only its label and position hold
    std::vector<Complaint> complaints;
};

/// One statement as the compiler reads it, from its first card and its continuations.
ParsedStatement parse_leniently(const std::vector<const SourceLine*>& cards);

} // namespace glasshouse::language::fortran
