#pragma once

#include "engine/language/assembler/fault.hpp"

#include <vector>

namespace glasshouse::language::assembler {

/// What ends an assembly that would otherwise take all of the host's storage or time.
struct Limits {
    std::size_t cards = 250'000;
    std::size_t statements = 500'000;
    std::size_t characters = 48'000'000;
    /// Statements interpreted, with a long one counted as several.
    std::size_t generation_steps = 20'000'000;
    std::size_t text_bytes = 1U << 20U;
};

struct Options {
    bool deck = true;
    bool load = false;
    bool list = true;
    bool test = false;
    bool cross_reference = true;
    bool check_alignment = true;
    bool check_reentrant = false;
    unsigned lines_a_page = 55;
    std::string sysparm{};
    /// For the headings.
    std::string date{};
    /// What was wrong with the way that the assembler was called; these join the diagnostics.
    std::vector<Fault> faults{};
    Limits limits{};
};

/// From the PARM field of an EXEC statement.
Options read_options(std::string_view parm);
/// As the listing's last page shows them.
std::string options_in_effect(const Options& options);

} // namespace glasshouse::language::assembler
