#pragma once

#include "engine/crje/options.hpp"
#include "engine/os/supervisor/subsystem.hpp"

namespace glasshouse::crje {

class ControlTable;

struct LineStatus {
    bool active = false;
    bool in_session = false; ///< the first RETURN has come
    std::string userid{};    ///< empty until LOGON
    bool editing = false;
    bool asking = false; ///< a command is waiting for more
};

/// CRJE, as the room may look at it while it runs.
class Running : public os::Subsystem {
public:
    virtual ControlTable& control() = 0;
    virtual LineStatus line_status(UnitAddress unit) const = 0;
};

/// Null unless there is a system, and CRJE has been started in it.
Running* running(const os::System* system);

/// Conversational Remote Job Entry, as the procedure that START CRJE starts. After the CRJE Program Logic Manual
/// (GY30-2011) and Planning for Conversational Remote Job Entry (C30-2010).
os::Procedure procedure(Options options);

} // namespace glasshouse::crje
