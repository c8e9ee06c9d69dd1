#include "engine/line/bridge/ascii/ascii_printer.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::line {

namespace {

char32_t nearest_ascii(char32_t character) {
    if (character == U'¬') {
        return U'^';
    }
    if (character == U'¢') {
        return U'c';
    }
    return character < 0x80 ? character : U'?';
}

} // namespace

void AsciiPrinter::print(std::string_view utf8) {
    for (const char32_t character : decoder_.decode(utf8)) {
        if (character == U'\b' && !wiring_.backspace) {
            backspaces_owed_ = std::min(backspaces_owed_ + 1, column_);
        } else if (character == U'\b') {
            column_ -= column_ > 0 ? 1 : 0;
            put(character);
        } else if (character >= U' ') {
            print_character(character);
        } else {
            put(character);
            column_ = character == U'\r' ? 0 : column_;
            backspaces_owed_ = std::min(backspaces_owed_, column_);
            if (character == U'\n') {
                rest();
            }
        }
    }
}

void AsciiPrinter::print_character(char32_t character) {
    place_carriage();
    if (wiring_.width > 0 && column_ >= wiring_.width) {
        put(U'\r');
        put(U'\n');
        rest();
        column_ = 0;
    }
    ++column_;
    if (wiring_.eighth != Wiring::Eighth::utf8) {
        character = nearest_ascii(character);
    }
    const std::string text(1, static_cast<char>(character));
    for (const char byte : to_utf8(wiring_.capitals ? to_upper(text) : text)) {
        put(static_cast<Byte>(byte));
    }
}

void AsciiPrinter::key_printed(Byte key) {
    if (key == '\r' && wiring_.feed) {
        print("\r\n");
    } else if (key == '\r') {
        column_ = 0;
    } else if (key >= ' ' && key < 0x7F) {
        ++column_;
    }
}

void AsciiPrinter::place_carriage() {
    if (backspaces_owed_ == 0) {
        return;
    }
    column_ -= std::exchange(backspaces_owed_, 0);
    put(U'\r');
    put(U'\0');
    rest();
    bytes_.insert(bytes_.end(), column_, wiring_.with_eighth_bit(' '));
}

void AsciiPrinter::rest() {
    bytes_.insert(bytes_.end(), wiring_.fill, wiring_.with_eighth_bit(0));
}

void AsciiPrinter::abandon() {
    // The end of a UTF-8 character, a line end and its fill must still go out.
    const auto graphic = std::ranges::find_if(bytes_, [this](Byte each) {
        const Byte code = wiring_.ignores_eighth_bit() ? each & 0x7FU : each;
        return code >= ' ' && (code & 0xC0U) != 0x80U;
    });
    bytes_.erase(graphic, bytes_.end());
    backspaces_owed_ = 0;
}

void AsciiPrinter::take(Bytes& sent, std::size_t most) {
    for (; sent.size() < most && !bytes_.empty(); bytes_.pop_front()) {
        sent.push_back(bytes_.front());
    }
}

} // namespace glasshouse::line
