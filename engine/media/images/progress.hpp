#pragma once

#include "engine/core/error.hpp"

#include <cstdint>
#include <functional>

namespace glasshouse::media {

/// Thrown by work that was asked to stop. It has changed nothing.
class Cancelled : public Error {
public:
    Cancelled() : Error("cancelled") {}
};

/// Both are called on the thread that does the work, and either may be left out.
struct Progress {
    /// The share that is done, from 0 to 1.
    std::function<void(double)> report{};
    std::function<bool()> cancelled{};

    void reached(std::uint64_t done, std::uint64_t all) const {
        if (report && all > 0) {
            report(static_cast<double>(done) / static_cast<double>(all));
        }
        if (cancelled && cancelled()) {
            throw Cancelled();
        }
    }
};

} // namespace glasshouse::media
