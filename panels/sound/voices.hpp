#pragma once

// The machines' noises, made from struck resonances and filtered noise.

#include <vector>

namespace glasshouse::panels {

constexpr int samples_a_second = 22'050;

enum class Voice {
    key,
    selectric_strike,
    selectric_space,
    teletype_strike,
    teletype_space,
    carrier_return,
    bell,
    chain_line,
    paper_skip
};

/// From -1 to 1, ending in silence. Each is made when it is first wanted.
const std::vector<float>& samples_of(Voice voice);

} // namespace glasshouse::panels
