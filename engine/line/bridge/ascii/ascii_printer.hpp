#pragma once

#include "engine/core/text.hpp"
#include "engine/line/bridge/wiring.hpp"

#include <deque>

namespace glasshouse::line {

/// Turns a stream of UTF-8 into the bytes that one ASCII terminal needs: its characters, folding and fill.
class AsciiPrinter {
public:
    explicit AsciiPrinter(const Wiring& wiring) : wiring_(wiring) {}

    void print(std::string_view utf8);
    /// The terminal has printed a key by itself.
    void key_printed(Byte key);
    /// A carriage that cannot move back is returned and spaced out to where the backspaces would have left it.
    void place_carriage();
    /// Drops the text that has not been taken.
    void abandon();

    bool empty() const { return bytes_.empty(); }
    /// Adds to `sent` until that has `most`.
    void take(Bytes& sent, std::size_t most);

private:
    void print_character(char32_t character);
    void put(char32_t character) { bytes_.push_back(wiring_.with_eighth_bit(static_cast<Byte>(character))); }
    void rest();

    const Wiring& wiring_;
    Utf8Decoder decoder_;
    std::deque<Byte> bytes_;
    unsigned column_ = 0;
    unsigned backspaces_owed_ = 0;
};

} // namespace glasshouse::line
