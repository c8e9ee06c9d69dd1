#pragma once

// What both ends of a 2740's or a 1050's line must agree on.

#include "engine/line/terminal_kind.hpp"

#include <bit>
#include <utility>

namespace glasshouse::line {

constexpr bool odd_parity(Byte code) {
    return std::popcount(code) % 2 == 1;
}

/// Whether text goes in blocks, each with an LRC and an answer.
constexpr bool checks_blocks(const TerminalKind& kind) {
    return kind.type == TerminalType::ibm1050 || (kind.type == TerminalType::ibm2740 && kind.checking);
}

/// The longitudinal check: the exclusive OR of a block's characters up to circle-B, with a check bit of its own.
class Lrc {
public:
    void add(Byte code) { sum_ ^= code; }
    /// Also begins the next block.
    Byte take() {
        const Byte data_bits = std::exchange(sum_, 0) & 0x7EU;
        return data_bits | (odd_parity(data_bits) ? 0U : 1U);
    }

private:
    Byte sum_ = 0;
};

/// The line code of a 1050's station letter or component digit, which no type element changes.
inline Byte address_code(char character) {
    return TypewriterCode::of(CodeSet::pttc_ebcd).encode(character).value() & 0x7FU;
}

/// Stands for any of a 1050's inputs in a poll.
constexpr char keyboard_component = '0';
/// Stands for all of its outputs in an address.
constexpr char printer_component = '9';

} // namespace glasshouse::line
