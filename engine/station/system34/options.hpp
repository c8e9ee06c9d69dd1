#pragma once

#include "engine/core/time.hpp"

#include <map>
#include <string>

namespace glasshouse::station::system34 {

/// What the site says of its System/34.
struct Options {
    unsigned bits_a_second = 4800;
    /// For a block, in all.
    unsigned tries = 8;
    Duration reply_wait = std::chrono::seconds(3);
    /// What MRJE's initialization display starts with, by keyword, where that is not the usual value.
    std::map<std::string, std::string, std::less<>> mrje{};
};

} // namespace glasshouse::station::system34
