#pragma once

// The contents of a MULTI-LEAVING block, after figures 2-11 and 2-12 of the System/34 data communications logic manual.

#include "engine/core/bytes.hpp"

#include <stdexcept>
#include <string>

namespace glasshouse::line::multileaving {

/// The record control byte: a stream, or a kind of control record.
enum class Rcb : Byte {
    request = 0x90,
    permission = 0xA0,
    wrong_count = 0xE0,
    general = 0xF0,
    message = 0x91,
    command = 0x92,
    reader = 0x93,
    printer = 0x94,
    punch = 0x95
};

constexpr unsigned most_readers = 3;

/// From 1.
constexpr Rcb reader_numbered(unsigned number) {
    return static_cast<Rcb>(0x83U + (number << 4U));
}
constexpr unsigned number_of(Rcb stream) {
    return static_cast<unsigned>(stream) >> 4U & 7U;
}
/// Stream 1 of the same kind, or `request` for any control record.
constexpr Rcb kind_of(Rcb rcb) {
    return static_cast<Rcb>((static_cast<unsigned>(rcb) & 0x0FU) | 0x90U);
}
/// Such as "RD2".
std::string name_of(Rcb stream);

/// Sub-record control bytes.
namespace srcb {
constexpr Byte plain = 0x80;
constexpr Byte sign_on = 0xC1;
constexpr Byte sign_off = 0xC2;
// Of a print record; the count or the channel is added.
constexpr Byte space = 0x80;
constexpr Byte skip = 0x90;
constexpr Byte before_printing = 0x20;
} // namespace srcb

/// The function control sequence.
namespace fcs {
constexpr std::uint16_t normal = 0x8FCF;
constexpr std::uint16_t wait_a_bit = 0x4000;
/// The bit that lets a stream flow.
std::uint16_t bit_of(Rcb stream);
} // namespace fcs

struct Record {
    Rcb rcb{};
    Byte srcb = srcb::plain;
    /// In EBCDIC. On a reader, printer or punch, none means the end of the file.
    Bytes data{};
    bool continued = false; ///< in the next block

    /// Without trailing blanks, but never empty.
    static Record of_text(Rcb stream, std::string_view room_text, Byte srcb = srcb::plain);
    std::string text() const;

    bool operator==(const Record&) const = default;
};

struct Block {
    enum class Counting : Byte { normal = 0x80, bypass = 0x90, reset = 0xA0 };
    static constexpr unsigned counts = 16;
    /// The BCB, the FCS and the closing zero; and two characters on the line before them and two after.
    static constexpr std::size_t overhead = 8;

    Counting counting = Counting::normal;
    unsigned count = 0;
    std::uint16_t fcs = fcs::normal;
    std::vector<Record> records{};

    bool operator==(const Block&) const = default;
};

/// Its text says what is wrong, in capitals.
class Malformed : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

Bytes encode(const Record& record, bool compress);
Bytes encode(const Block& block, bool compress);
/// Throws Malformed.
Block decode(ByteView bytes);

} // namespace glasshouse::line::multileaving
