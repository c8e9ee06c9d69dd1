#pragma once

namespace glasshouse::panels {

/// The room's loudspeaker. It is off at first, and costs nothing until it is switched on.
class Sounds {
public:
    /// Whether this build can make sound at all.
    static bool available() { return false; }
    /// Returns whether sound is now on: it stays off where there is no audio device.
    static bool set_enabled(bool /*on*/) { return false; }
};

} // namespace glasshouse::panels
