#pragma once

#include "engine/site/settings/settings.hpp"
#include "engine/site/settings/settings_entry.hpp"

namespace glasshouse::site {

/// A key of [tso]. The lines must be known by now.
void read_tso(const Entry& entry, Settings& settings);
/// Gives TSO its two lines and those that [tso] names, and CRJE the rest.
void share_lines(Settings& settings);

} // namespace glasshouse::site
