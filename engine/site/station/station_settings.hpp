#pragma once

#include "engine/ibm1130/configuration.hpp"

namespace glasshouse::site {

class Entry;

/// One key of [ibm1130].
void read_ibm1130(const Entry& entry, ibm1130::Configuration& configuration);

} // namespace glasshouse::site
