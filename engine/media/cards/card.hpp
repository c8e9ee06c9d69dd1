#pragma once

#include "engine/core/bytes.hpp"

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace glasshouse::media {

/// The holes of one column: row 12 is 0x800, row 11 0x400, row 0 0x200, and so on to row 9, 0x001.
using Punches = std::uint16_t;

Punches punches_for(Byte ebcdic_code);
/// Nothing, if more than one of rows 1 to 7 is punched.
std::optional<Byte> ebcdic_for(Punches punches);

/// An 80-column card, kept as its holes. A new one is blank.
struct Card {
    static constexpr std::size_t width = 80;

    std::array<Punches, width> columns{};

    /// Each of these cuts what is too long, and leaves the rest of the card blank.
    static Card from_text(std::string_view room_text);
    static Card from_ebcdic(ByteView codes);
    /// Column binary, as the 2540 transfers it: two bytes a column, six rows in the low bits of each.
    static Card from_column_binary(ByteView bytes);

    /// Whether every column is an EBCDIC code; if not, a 2540 gives a validity check.
    bool valid_ebcdic() const;
    /// 80 bytes. A column that is no code gives zero.
    Bytes ebcdic() const;
    /// 80 characters.
    std::string text() const;
    /// 160 bytes.
    Bytes column_binary() const;

    bool operator==(const Card&) const = default;
};

} // namespace glasshouse::media
