#pragma once

#include "tests/site/submitted_deck.hpp"

namespace glasshouse::test {

struct FortranRun {
    /// How each of the three steps ended.
    std::string steps;
    /// What the program printed, without blank lines and outer blanks.
    std::vector<std::string> lines;
    std::string everything;
};

/// Runs FORTGCLG on a new site. `more_cards` are DD statements for the later steps, and their data.
FortranRun run_fortran(std::string_view source, std::string_view more_cards = {});

inline constexpr std::string_view clean_steps = "0000 0000 0000";

} // namespace glasshouse::test
