#pragma once

#include <cstdint>
#include <span>

namespace glasshouse::panels {

/// The host's audio output, for one channel of 16-bit samples. It is built as a module of its own, so that
/// Qt Multimedia and its dozens of libraries are not loaded until sound is wanted.
class Speaker {
public:
    virtual ~Speaker() = default;

    /// How many samples it can take now; negative once the device has failed.
    virtual std::ptrdiff_t room() = 0;
    virtual void write(std::span<const std::int16_t> samples) = 0;
};

/// The module's entry. The caller owns the speaker, which is null if there is no device.
extern "C" Speaker* glasshouse_open_speaker(int rate);

} // namespace glasshouse::panels
