#pragma once

// The machines as the room shows them: from the front and a little above, in units of about an inch.
// Each stands on y = 0, to the right of x = 0, and rises toward negative y.

#include "engine/view/room.hpp"

#include <QString>

class QPainter;

namespace glasshouse::panels {

/// What a picture shows of its machine's state; each machine has its own order.
using Signs = std::vector<bool>;

struct MachineArt {
    qreal width;
    void (*paint)(QPainter&, const Signs&);
    Signs (*signs)(const view::Snapshot&);
};

namespace art {
extern const MachineArt tapes;
extern const MachineArt disks_2314;
extern const MachineArt disks_2311;
extern const MachineArt processor;
extern const MachineArt console;
extern const MachineArt reader;
extern const MachineArt punch;
extern const MachineArt printer;
extern const MachineArt line_control;
extern const MachineArt data_sets;
extern const MachineArt line_monitor;
extern const MachineArt card_index;
extern const MachineArt terminal_2741;
extern const MachineArt terminal_2740;
extern const MachineArt terminal_1050;
extern const MachineArt teletype;
extern const MachineArt ibm1130;
extern const MachineArt system34;
} // namespace art

} // namespace glasshouse::panels
