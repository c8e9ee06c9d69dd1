#pragma once

// Binary Synchronous Communications in EBCDIC: single transmissions, and their bytes.

#include "engine/core/bytes.hpp"
#include "engine/core/time.hpp"

#include <boost/crc.hpp>
#include <optional>

namespace glasshouse::line::bsc {

namespace code {
constexpr Byte soh = 0x01;
constexpr Byte stx = 0x02;
constexpr Byte etx = 0x03;
constexpr Byte dle = 0x10;
constexpr Byte itb = 0x1F;
constexpr Byte etb = 0x26;
constexpr Byte enq = 0x2D;
constexpr Byte syn = 0x32;
constexpr Byte eot = 0x37;
constexpr Byte nak = 0x3D;
constexpr Byte pad = 0xFF;
// These follow DLE.
constexpr Byte ack0 = 0x70;
constexpr Byte ack1 = 0x61;
constexpr Byte wack = 0x6B;
constexpr Byte rvi = 0x7C;
} // namespace code

/// Sent low byte first.
using Crc = boost::crc_16_type;

enum class Framing {
    full,     ///< two or more SYN, the content, its CRC and a pad: what is on every line inside the room
    hercules, ///< the content alone, with DLE still doubled
};

struct Frame {
    /// A block that ends in ENQ is `ttd`, since it is answered in the same way. `garbage` is never sent.
    enum class Kind { block, enq, eot, nak, ack0, ack1, wack, rvi, ttd, disconnect, garbage };

    Kind kind = Kind::block;
    /// A station's address or identification, before ENQ or an answer.
    Bytes address{};
    /// What follows SOH, if the block starts with that.
    std::optional<Bytes> heading{};
    /// What follows STX, in parts that ITB separates. A heading on its own has none.
    std::vector<Bytes> parts{};
    bool transparent = false;
    bool last = false; ///< it ends with ETX, not ETB
    bool damaged = false;

    static Frame transparent_text(Bytes text, bool last) {
        return {.parts = {std::move(text)}, .transparent = true, .last = last};
    }
    static Frame heading_alone(Bytes text) { return {.heading = std::move(text), .last = true}; }
    /// The parts, end to end.
    Bytes text() const;

    bool operator==(const Frame&) const = default;
};

Bytes encode(const Frame& frame, Framing framing);

/// Finds the transmissions in a stream of bytes.
class Decoder {
public:
    /// A longer one is garbage.
    static constexpr std::size_t longest_block = 8192;
    /// A sender fills with SYN every second, so after this a transmission has broken off.
    static constexpr Duration longest_gap = std::chrono::milliseconds(1500);

    explicit Decoder(Framing framing) : full_(framing == Framing::full) {}

    /// Gives a frame at its last byte. The pad is awaited only after EOT and NAK, which do not count without it.
    std::optional<Frame> take(Byte byte, Time now);
    /// The first bytes of a transmission have come, and the rest may yet.
    bool within_frame(Time now) const { return state_ > State::opening && now - last_byte_ <= longest_gap; }
    void reset() { *this = Decoder(full_ ? Framing::full : Framing::hercules); }

private:
    enum class State {
        hunting,
        one_syn,
        opening,
        opening_dle,
        pad,
        heading,
        text,
        next_part,
        text_dle,
        transparent,
        transparent_dle,
        check_low,
        check_high
    };

    std::optional<Frame> open(Byte byte);
    std::optional<Frame> open_after_dle(Byte byte);
    std::optional<Frame> take_plain(Byte byte);
    std::optional<Frame> take_after_dle(Byte byte);
    std::optional<Frame> end_part(Byte ending);
    std::optional<Frame> after_check();
    std::optional<Frame> keep(Byte byte);
    Frame finish(Frame::Kind kind);

    bool full_;
    State state_ = State::hunting;
    Time last_byte_{};
    Frame frame_;
    Crc crc_;
    std::size_t length_ = 0;
    Byte ending_ = 0;
};

} // namespace glasshouse::line::bsc
