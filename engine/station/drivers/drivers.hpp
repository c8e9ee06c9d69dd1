#pragma once

#include "engine/station/drivers/card_driver.hpp"
#include "engine/station/drivers/disk_driver.hpp"
#include "engine/station/drivers/line_driver.hpp"
#include "engine/station/drivers/print_driver.hpp"
#include "engine/station/drivers/typewriter.hpp"

namespace glasshouse::station {

/// What the monitor and the programs that it runs have in common.
struct Drivers {
    Drivers(Stub& resident, const Clock& clock) : stub(resident), line(resident, clock) {}

    bool idle() const { return typewriter.idle() && cards.idle() && printer.idle() && disk.idle() && line.closed(); }

    Stub& stub;
    Typewriter typewriter{stub};
    CardDriver cards{stub};
    PrintDriver printer{stub};
    DiskDriver disk{stub};
    LineDriver line;
    /// A time-out has just come. No device interrupts when it is made ready, so this is when to try one again.
    bool tick = false;
};

} // namespace glasshouse::station
