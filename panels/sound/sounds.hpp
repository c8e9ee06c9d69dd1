#pragma once

#include "panels/paper/paper_style.hpp"
#include "panels/sound/speaker.hpp"

#include <QStringView>

#include <memory>

namespace glasshouse::panels {

/// The room's loudspeaker. It is off at first, and costs nothing until it is switched on.
class Sounds {
public:
    /// Whether this installation has the module that makes sound.
    static bool available();
    /// Returns whether sound is now on: it stays off where there is no audio device.
    static bool set_enabled(bool on);
    static bool enabled();
    /// Switches sound on with this speaker, or off with none.
    static void use(std::unique_ptr<Speaker> speaker);

    static void key_struck();
    static void printed(const void* machine, Mechanism mechanism, QStringView text);
};

} // namespace glasshouse::panels
