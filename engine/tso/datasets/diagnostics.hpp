#pragma once

// The lines of a listing that a user at a terminal needs. Lines come with their control characters, and go without.

#include <string>
#include <vector>

namespace glasshouse::tso::datasets {

using Lines = std::vector<std::string>;

Lines whole_listing(const Lines& listing);
/// Each flagged statement with its messages, and the count.
Lines assembler_diagnostics(const Lines& listing);
Lines fortran_diagnostics(const Lines& listing);
Lines linkage_diagnostics(const Lines& listing);

} // namespace glasshouse::tso::datasets
