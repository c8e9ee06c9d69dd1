#pragma once

#include "engine/os/execution/step_extension.hpp"
#include "engine/os/supervisor/subsystem.hpp"
#include "engine/tso/options.hpp"

#include <optional>

namespace glasshouse::tso {

class Users;
/// Where TSO says that it is running; it holds null while it is not.
using Running = std::shared_ptr<Users*>;

/// For S TSO.
os::Procedure procedure(Options options, Running running);
/// TSO's services, which every job step has whether TSO is started or not.
os::ExtensionMaker step_extension(Running running);

struct LineStatus {
    bool calling = false;
    std::string userid{};
};

/// Nothing, unless TSO is running and serves the line.
std::optional<LineStatus> line_status(const os::System* system, UnitAddress unit);
/// Whether CRJE.SYSLIB has such an account.
bool is_user(os::System& system, std::string_view userid);

} // namespace glasshouse::tso
