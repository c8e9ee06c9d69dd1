#pragma once

#include "engine/os/execution/step_extension.hpp"
#include "engine/os/supervisor/subsystem.hpp"
#include "engine/tso/options.hpp"

#include <optional>

namespace glasshouse::tso {

/// For S TSO.
os::Procedure procedure(Options options);
/// TSO's services, which every job step has whether TSO is started or not.
std::unique_ptr<os::StepExtension> extend_step(os::Execution& execution);

struct LineStatus {
    bool calling = false;
    std::string userid{};
};

/// Nothing, unless TSO is running and serves the line.
std::optional<LineStatus> line_status(const os::System* system, UnitAddress unit);
/// Whether CRJE.SYSLIB has such an account.
bool is_user(os::System& system, std::string_view userid);

} // namespace glasshouse::tso
