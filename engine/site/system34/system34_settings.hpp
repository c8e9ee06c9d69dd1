#pragma once

#include "engine/station/system34/options.hpp"

namespace glasshouse::site {

class Entry;

/// One key of [system34].
void read_system34(const Entry& entry, station::system34::Options& options);

} // namespace glasshouse::site
