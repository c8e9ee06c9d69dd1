#include "engine/line/stream_terminal.hpp"

#include "engine/core/saved_text.hpp"

namespace glasshouse::line {

namespace {

constexpr std::size_t most_type_ahead = 65'536;
/// Stands for a typed character that has no EBCDIC code, so that the system can say so.
constexpr char substitute = '\x1A';

bool is_control(char32_t character) {
    return character < U' ' || (character >= 0x7F && character < 0xA0);
}

} // namespace

StreamTerminal::StreamTerminal(const TerminalKind& kind, End& end, std::function<void()> changed)
    : changed_(std::move(changed)), terminal_(Terminal::make(kind, end, *this)) {}

void StreamTerminal::feed(std::string_view bytes) {
    const std::u32string characters = decoder_.decode(bytes);
    std::string keys;
    for (const char32_t character : characters) {
        take_key(character, keys);
    }
    terminal_->type(keys);
}

void StreamTerminal::take_key(char32_t character, std::string& keys) {
    const bool second_half = std::exchange(after_return_, character == U'\r') && character == U'\n';
    if (second_half) {
        return;
    }
    if (character == U'\r' || character == U'\n') {
        keys += '\n';
    } else if (character == U'\b' || character == 0x7F) {
        keys += '\b';
    } else if (character == U'\x03') {
        terminal_->type(std::exchange(keys, {}));
        attention();
    } else if (character == U'\t' || (!is_control(character) && !is_invisible(character))) {
        keys += room_character(character).value_or(substitute);
    }
}

bool StreamTerminal::wants_input() const {
    return !call_ended_ && terminal_->backlog() < most_type_ahead && output_.size() < most_type_ahead;
}

bool StreamTerminal::can_print() const {
    return output_.size() < most_untaken_;
}

std::string StreamTerminal::take_output() {
    const bool held_back = !can_print();
    std::string taken = std::exchange(output_, {});
    if (held_back) {
        terminal_->work();
    }
    return taken;
}

void StreamTerminal::printed(std::string_view text, bool keyed) {
    if (keyed && !echo_) {
        return;
    }
    if (!keyed) {
        mask_.printed(text);
    }
    for (const char c : to_utf8(keyed ? mask_.keyed(text) : std::string(text))) {
        if (c == '\n') {
            output_ += "\r\n";
        } else if (keyed && c == '\b') {
            output_ += erasure_;
        } else {
            output_ += c == substitute ? '?' : c;
        }
    }
}

void StreamTerminal::refused(char /*character*/) {
    output_ += '\a';
}

} // namespace glasshouse::line
