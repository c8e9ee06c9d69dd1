#pragma once

// What one program unit may hold, so that a few cards cannot take time or memory without end. All are far beyond what
// main storage could run.

#include <cstddef>
#include <cstdint>

namespace glasshouse::language::fortran::limit {

constexpr std::size_t cards = 100'000;
constexpr std::size_t names = 100'000;
constexpr std::size_t entries = 100;
/// In the heading and the ENTRY statements together.
constexpr std::size_t dummy_arguments = 1000;
constexpr std::size_t nested_loops = 100;
constexpr std::size_t namelist_variables = 1000;
constexpr std::int64_t initialized_bytes = 1 << 20;
/// The names, constants and operators in the lists of DATA statements, with their implied DOs written out.
constexpr std::int64_t data_terms = 1'000'000;

} // namespace glasshouse::language::fortran::limit
