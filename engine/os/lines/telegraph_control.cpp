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
    io_.send(in_telegraph_code(text), [this] { io_.finish({LineEnding::done}); });
}

void TelegraphControl::read(std::string_view prompt, Reading /*reading*/) {
    input_.clear();
    io_.send(in_telegraph_code(prompt), [this] { collect(); });
}

void TelegraphControl::collect() {
    // Inhibit is the read with no time-out: users may think for as long as they like.
    io_.receive(s360::LinePort::inhibit, UnitIo::buffer_size, [this](const LineIo::Result& result) {
        const bool ended = !result.data.empty() && result.data.back() == mirrored('\r');
        for (const Byte stored : ByteView(result.data).first(result.data.size() - (ended ? 1 : 0))) {
            if (input_.size() <= longest_kept) {
                input_ += static_cast<char>(mirrored(stored));
            }
        }
        if (!ended) {
            collect();
        } else if (input_.size() > longest_kept) {
            io_.finish({LineEnding::too_long});
        } else {
            io_.finish({LineEnding::done, input_});
        }
    });
}

} // namespace glasshouse::os
