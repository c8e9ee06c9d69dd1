#pragma once

// The parts of site.toml that describe RJE.

#include "engine/rje/options.hpp"

namespace glasshouse::site {

class Entry;

/// A key of [rje].
void read_rje(const Entry& entry, rje::Options& options);
/// A table of [lines]; false if it is not that of a BSC line.
bool read_bsc_line(const Entry& table, rje::Options& options);
/// False if the key is not one of those that time and count a BSC line's retries.
bool read_bsc_rule(const Entry& entry, line::bsc::Rules& rules);
/// For when the whole file has been read. Throws InputError, naming `file`.
void check_rje(const rje::Options& options, const std::string& file);

} // namespace glasshouse::site
