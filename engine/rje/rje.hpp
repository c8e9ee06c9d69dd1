#pragma once

#include "engine/os/supervisor/subsystem.hpp"
#include "engine/rje/options.hpp"

namespace glasshouse::rje {

class CentralSite;

/// RJE, as the room may look at it while it runs.
class Running : public os::Subsystem {
public:
    virtual CentralSite& site() = 0;
};

/// Null unless there is a system, and RJE has been started in it.
Running* running(const os::System* system);

/// OS/360 Remote Job Entry, as the procedure that START RJE starts. Its side of the line follows the 1130 Remote Job
/// Entry Work Station Program Logic Manual (Y30-1001); its commands and messages are a reconstruction.
os::Procedure procedure(Options options);

} // namespace glasshouse::rje
