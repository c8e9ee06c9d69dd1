#pragma once

#include <string>
#include <vector>

namespace glasshouse::tso {

/// Each text begins with its identifier and a blank, or with a blank alone.
struct Message {
    std::string text;
    /// What a question mark brings.
    std::vector<std::string> second_level{};
};

} // namespace glasshouse::tso
