#pragma once

// BSC in ASCII: seven bits with odd parity, a longitudinal check in place of the CRC, and no transparency.
// Frames stay in EBCDIC, and are translated at the line.

#include "engine/line/bsc/frame.hpp"

namespace glasshouse::line::bsc {

/// Whether EBCDIC text has only characters that ASCII has too.
bool fits_ascii(ByteView text);
Bytes encode_ascii(const Frame& frame);

class AsciiDecoder {
public:
    std::optional<Frame> take(Byte byte, Time now);
    bool within_frame(Time now) const { return syns_ == 2 && now - last_byte_ <= Decoder::longest_gap; }

private:
    std::optional<Frame> pass_on(Byte character, Time now);

    Decoder decoder_{Framing::hercules};
    Time last_byte_{};
    unsigned syns_ = 0;
    Byte previous_ = 0;
    std::optional<Byte> check_;  ///< so far, within a block
    std::optional<Byte> ending_; ///< whose check character is due
    bool damaged_ = false;
};

} // namespace glasshouse::line::bsc
