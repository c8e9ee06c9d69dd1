#pragma once

#include "tests/site/running_site.hpp"

namespace glasshouse::test {

/// The far end of a typewriter's line, worked byte by byte. It shares nothing with the product's terminals but the
/// table of graphics, and takes one byte at a time as a serial port does.
class WireTerminal {
public:
    static constexpr Byte circle_b = 0x3D;
    static constexpr Byte circle_c = 0x1F;
    static constexpr Byte circle_d = 0x16;
    static constexpr Byte circle_n = 0x40;
    static constexpr Byte circle_y = 0x76;
    static constexpr Byte idle = 0x5E;

    /// `code` is ebcd, bcd or corres.
    WireTerminal(RunningSite& site, UnitAddress unit, std::string_view code = "ebcd");
    ~WireTerminal();
    WireTerminal(const WireTerminal&) = delete;
    WireTerminal& operator=(const WireTerminal&) = delete;

    /// Sends, and returns all that comes until the room is at rest.
    Bytes exchange(const Bytes& bytes);
    /// Returns what comes in so long.
    Bytes listen(Duration span);
    void send_break() { end_.send_break(); }
    bool take_break() { return end_.take_break(); }
    bool take_hang_up() { return end_.take_hang_up(); }

    Bytes keyed(std::string_view text) const;
    /// What a message or a block prints, without its circle-D.
    std::string printed(ByteView codes) const;
    /// The text with circle-B and its LRC.
    static Bytes block(Bytes text);

private:
    RunningSite& site_;
    line::End& end_;
    std::map<std::pair<Byte, bool>, char> graphics_;
    Bytes heard_;
};

Bytes joined(std::initializer_list<Bytes> parts);

} // namespace glasshouse::test
