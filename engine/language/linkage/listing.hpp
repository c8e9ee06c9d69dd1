#pragma once

#include "engine/language/linkage/linker.hpp"

namespace glasshouse::language::linkage {

// Each line starts with its ASA control character.

/// The module map, with addresses from `origin`, and with the cross-reference table if it is wanted.
std::vector<std::string> map_lines(const Linked& linked, std::uint32_t origin, bool cross_reference);
/// Each problem's number and subject, and then the directory that explains the numbers.
std::vector<std::string> problem_lines(std::span<const Problem> problems);

} // namespace glasshouse::language::linkage
