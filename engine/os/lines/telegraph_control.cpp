#include "engine/os/lines/telegraph_control.hpp"

#include "engine/s360/devices/line_port.hpp"

namespace glasshouse::os {

namespace {

/// The 2703 stores a telegraph character with its bits in the order they arrive.
Byte mirrored(Byte byte) {
    unsigned mirror = 0;
    for (unsigned bit = 0; bit < 8; ++bit) {
        mirror = mirror << 1U | (byte >> bit & 1U);
    }
    return static_cast<Byte>(mirror);
}

Bytes in_telegraph_code(std::string_view text) {
    Bytes stored;
    for (const char c : text) {
        if (c == '\n') {
            stored.push_back(mirrored('\r'));
        }
        stored.push_back(mirrored(static_cast<Byte>(c)));
    }
    return stored;
}

} // namespace

void TelegraphControl::write(std::string_view text) {
    input_.clear();
    io_.send(in_telegraph_code(text), [this] { io_.finish({LineEnding::done}); });
}

void TelegraphControl::read(std::string_view prompt, Reading /*reading*/) {
    input_ = std::exchange(kept_, {});
    // What had been typed is shown again, unless the line was complete.
    const bool complete = input_.ends_with('\r');
    io_.send(in_telegraph_code(complete ? "" : std::string(prompt) + input_), [this] { collect(); });
}

bool TelegraphControl::keep_input(ByteView stored) {
    take(stored);
    kept_ += std::exchange(input_, {});
    return !kept_.empty() && !kept_.ends_with('\r');
}

void TelegraphControl::take(ByteView stored) {
    for (const Byte each : stored) {
        if (input_.size() <= longest_kept || each == mirrored('\r')) {
            input_ += static_cast<char>(mirrored(each));
        }
    }
}

void TelegraphControl::collect() {
    if (input_.ends_with('\r')) {
        input_.pop_back();
        const std::string line = std::exchange(input_, {});
        io_.finish(line.size() > longest_kept ? LineCompletion{LineEnding::too_long}
                                              : LineCompletion{LineEnding::done, line});
        return;
    }
    // Inhibit is the read with no time-out: users may think for as long as they like.
    io_.receive(s360::LinePort::inhibit, UnitIo::buffer_size, [this](const LineIo::Result& result) {
        take(result.data);
        collect();
    });
}

} // namespace glasshouse::os
