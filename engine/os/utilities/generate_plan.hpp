#pragma once

// IEBGENER's control statements.

#include "engine/os/utilities/record_edit.hpp"

namespace glasshouse::os {

struct GeneratePlan {
    std::vector<RecordGroup> groups; ///< at least one
    /// The statements, and a message after each that is wrong.
    std::vector<std::string> listing;
    bool failed = false;
};

GeneratePlan read_generate_plan(std::span<const std::string> cards);

} // namespace glasshouse::os
