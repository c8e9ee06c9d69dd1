#pragma once

#include "engine/ibm1130/configuration.hpp"
#include "engine/line/bsc/link.hpp"

namespace glasshouse::site {

class Entry;

/// One key of [ibm1130].
void read_ibm1130(const Entry& entry, ibm1130::Configuration& configuration, line::bsc::Rules& rules);

} // namespace glasshouse::site
