#pragma once

#include "engine/core/text.hpp"

namespace glasshouse::dataset {

/// A name for a message. One from a damaged pack may hold control characters, which would cut the message short or work
/// the user's terminal.
inline std::string shown(std::string_view name) {
    return to_utf8(printable(name));
}

} // namespace glasshouse::dataset
