#include "engine/s360/devices/terminal_control.hpp"

#include <utility>

namespace glasshouse::s360 {

namespace {

using line::control::circle_b;
using line::control::circle_c;
using line::control::circle_d;
using line::control::circle_n;
using line::control::circle_y;
using line::control::idle;
using line::control::lower_case;
using line::control::upper_case;

constexpr Byte shift_bit = line::TypewriterCode::shift_bit;
constexpr Byte delete_code = 0x7F;
constexpr Byte pad_code = 0xDF;

Byte bits_reversed(Byte byte) {
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < 8; ++bit) {
        reversed = reversed << 1U | (byte >> bit & 1U);
    }
    return static_cast<Byte>(reversed);
}

} // namespace

bool TerminalControl::is_negative_answer(Byte character) {
    return (character & 0x7FU) == circle_n;
}

bool TerminalControl::turns_line(Byte stored) const {
    return kind_ != LineKind::telegraph && (stored == circle_c || (answer_owed_ && stored == circle_n));
}

/// Keeps track of mode, case and LRC, for a character going either way.
void TerminalControl::follow(Byte code) {
    if (code == circle_c || (code == circle_d && !in_text_)) {
        in_text_ = code == circle_d;
        upper_case_ = false;
        lrc_ = {};
        return;
    }
    if (code == upper_case || code == lower_case) {
        upper_case_ = code == upper_case;
    }
    lrc_.add(code);
}

TerminalControl::Received TerminalControl::receive(Byte character) {
    if (kind_ == LineKind::telegraph) {
        return {.stored = bits_reversed(character), .ends_read = (character & 0x7FU) == '\r'};
    }
    const Byte code = character & 0x7FU;
    answer_owed_ = std::exchange(lrc_due_, false);
    if (answer_owed_) {
        in_text_ = true;
        return {.ends_read = true, .garbled = code != lrc_.take()};
    }
    const bool answer = std::exchange(answer_due_, false) || !in_text_;
    if (checking() && answer && (code == circle_y || code == circle_n)) {
        return {.stored = code, .ends_read = true, .exception = code == circle_n};
    }
    // In place of an answer, circle-D begins the terminal's own text.
    in_text_ = in_text_ && (!answer || code != circle_d);
    follow(code);
    if (code == upper_case || code == lower_case || code == idle || code == delete_code) {
        return {};
    }
    // A 2741's circle-D may have come while nobody was reading.
    in_text_ = in_text_ || (!checking() && code != circle_c);
    lrc_due_ = checking() && code == circle_b;
    return {.stored = upper_case_ && !lrc_due_ ? static_cast<Byte>(code | shift_bit) : code,
            .ends_read = code == circle_c,
            .exception = code == circle_c && checking(),
            .garbled = !line::odd_parity(code)};
}

void TerminalControl::transmit(Byte stored, Bytes& line) {
    if (kind_ == LineKind::telegraph) {
        line.push_back(bits_reversed(stored));
        return;
    }
    if (stored == pad_code) {
        return;
    }
    lrc_due_ = false;
    if (std::exchange(answer_owed_, false)) {
        if (stored == circle_y || stored == circle_n) {
            // A block that is sent again starts in lower case.
            upper_case_ = upper_case_ && stored == circle_y;
            line.push_back(stored);
            return;
        }
        in_text_ = stored != circle_d;
        upper_case_ = upper_case_ && in_text_;
    }
    const auto send = [&](Byte code) {
        follow(code);
        line.push_back(code);
    };
    const Byte code = stored & 0x7FU;
    const bool upper = stored >= shift_bit;
    if (upper != upper_case_ && code != circle_c && code != upper_case && code != lower_case) {
        send(upper ? upper_case : lower_case);
    }
    send(code);
    answer_due_ = checking() && code == circle_b;
    if (answer_due_) {
        line.push_back(lrc_.take());
    }
}

} // namespace glasshouse::s360
