#include "engine/media/cards/card.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>

namespace glasshouse::media {

namespace {

constexpr unsigned row12 = 0x800;
constexpr unsigned row11 = 0x400;
constexpr unsigned row0 = 0x200;

constexpr unsigned digit_row(unsigned digit) {
    return digit == 0 ? 0 : row0 >> digit;
}

/// The rule that most of the EBCDIC card code follows, quadrant by quadrant of the code chart.
constexpr unsigned regular_punches(unsigned code) {
    constexpr std::array<unsigned, 4> single{row12, row11, row0, 0};
    constexpr std::array<unsigned, 4> multiple{row12 | row0, row12 | row11, row11 | row0, row12 | row11 | row0};
    const unsigned column = code >> 4U & 3U;
    const unsigned low = code & 15U;
    const unsigned row8 = digit_row(8);
    const unsigned row9 = digit_row(9);
    const unsigned with_eight = row8 | digit_row(low >= 9 ? low - 8 : 1);
    switch (code >> 6U) {
    case 0:
        return row9 | (low == 0 ? multiple.at(column) : single.at(column)) |
               (low >= 1 && low <= 8 ? digit_row(low) : with_eight);
    case 1:
        return low >= 9 ? single.at(column) | with_eight : multiple.at(column) | row9 | digit_row(low);
    case 2:
        return multiple.at(column) | (low >= 1 && low <= 9 ? digit_row(low) : with_eight);
    default:
        return low <= 9 ? single.at(column) | digit_row(low) : multiple.at(column) | row9 | with_eight;
    }
}

constexpr std::array<Punches, 256> card_code = [] {
    std::array<Punches, 256> table{};
    for (unsigned code = 0; code < table.size(); ++code) {
        table.at(code) = static_cast<Punches>(regular_punches(code));
    }
    table[0x40] = 0;
    table[0x50] = row12;
    table[0x60] = row11;
    table[0x61] = row0 | digit_row(1);
    table[0x6A] = row12 | row11;
    table[0x70] = row12 | row11 | row0;
    table[0xC0] = row12 | row0;
    table[0xD0] = row11 | row0;
    table[0xE0] = row0 | digit_row(2) | digit_row(8);
    table[0xE1] = row11 | row0 | digit_row(1) | digit_row(9);
    table[0xF0] = row0;
    return table;
}();

/// Zero for patterns that are no code, as well as for code zero.
constexpr std::array<Byte, 4096> code_by_punches = [] {
    std::array<Byte, 4096> table{};
    for (unsigned code = 0; code < card_code.size(); ++code) {
        table.at(card_code.at(code)) = static_cast<Byte>(code);
    }
    return table;
}();

} // namespace

Punches punches_for(Byte ebcdic_code) {
    return card_code[ebcdic_code];
}

std::optional<Byte> ebcdic_for(Punches punches) {
    const Byte code = code_by_punches[punches & 0xFFFU];
    return card_code[code] == punches ? std::optional(code) : std::nullopt;
}

Card Card::from_text(std::string_view room_text) {
    return from_ebcdic(ebcdic::encode(room_text.substr(0, width)));
}

Card Card::from_ebcdic(ByteView codes) {
    Card card;
    std::ranges::transform(codes.first(std::min(codes.size(), width)), card.columns.begin(), punches_for);
    return card;
}

Card Card::from_column_binary(ByteView bytes) {
    Card card;
    for (std::size_t at = 0; at < std::min(bytes.size(), 2 * width); ++at) {
        card.columns[at / 2] |= static_cast<Punches>((bytes[at] & 0x3FU) << (at % 2 == 0 ? 6U : 0U));
    }
    return card;
}

bool Card::valid_ebcdic() const {
    return std::ranges::all_of(columns, [](Punches punches) { return ebcdic_for(punches).has_value(); });
}

Bytes Card::ebcdic() const {
    Bytes codes(width);
    std::ranges::transform(columns, codes.begin(), [](Punches punches) { return code_by_punches[punches & 0xFFFU]; });
    return codes;
}

std::string Card::text() const {
    return ebcdic::decode(ebcdic());
}

Bytes Card::column_binary() const {
    Bytes bytes;
    for (const Punches punches : columns) {
        bytes.push_back(static_cast<Byte>(punches >> 6U & 0x3FU));
        bytes.push_back(static_cast<Byte>(punches & 0x3FU));
    }
    return bytes;
}

} // namespace glasshouse::media
