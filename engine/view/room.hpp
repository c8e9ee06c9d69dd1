#pragma once

// All that passes between the room and a front end: commands in, snapshots and events out.
// A query is a command whose answer comes as an event.

#include "engine/core/clock.hpp"
#include "engine/view/administration.hpp"
#include "engine/view/disks.hpp"
#include "engine/view/ibm1130.hpp"
#include "engine/view/model50.hpp"
#include "engine/view/patching.hpp"
#include "engine/view/progress.hpp"
#include "engine/view/system34.hpp"
#include "engine/view/typewriters.hpp"
#include "engine/view/unit_record.hpp"

namespace glasshouse::view {

struct PressButton {
    Model50Button button;
};

struct SetSwitches {
    Model50Switches switches;
};

struct SetSpeed {
    Speed speed;
};

using Command = std::variant<PressButton, SetSwitches, TypeText, PressKey, SetSpeed, DiskCommand, UnitRecordCommand,
                             UserCommand, ReadLines, PatchCommand, Ibm1130Command, System34Command>;

/// Something that the person in the room should know, though no machine says it; a plain sentence in UTF-8.
struct Notice {
    std::string text;
};

using Event = std::variant<Printed, Notice, DiskEvent, UnitRecordEvent, UserList, UserOutcome, LineList, PatchEvent,
                           Ibm1130Event, System34Event>;

struct Snapshot {
    Model50Lamps lamps;
    std::vector<TypewriterState> typewriters{};
    std::vector<DriveState> drives{};
    UnitRecordState unit_record{};
    Progress progress{};
    /// Nothing, if the room has no 1130.
    std::optional<Ibm1130State> ibm1130{};
    /// Likewise.
    std::optional<System34State> system34{};

    bool operator==(const Snapshot&) const = default;
};

} // namespace glasshouse::view
