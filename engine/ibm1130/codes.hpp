#pragma once

// The codes of the 1130's devices. Characters are Latin-1; small letters are taken as capitals.

#include "engine/core/bytes.hpp"
#include "engine/ibm1130/storage.hpp"
#include "engine/media/cards/card.hpp"

namespace glasshouse::ibm1130 {

/// A column as the readers and the keyboard store it: row 12 in bit 0, down to row 9 in bit 11.
constexpr Word column_word(media::Punches punches) {
    return word(unsigned{punches} << 4U);
}
constexpr media::Punches column_punches(Word column) {
    return word(column >> 4U);
}
Word card_code(Byte ebcdic);
/// Nothing, if the holes are no EBCDIC code.
std::optional<Byte> ebcdic_of_card_code(Word column);
/// Nothing, if the keyboard has no such key.
std::optional<Word> keyboard_code(char character);

/// What PROGRAM LOAD makes of a column.
Word load_mode_word(media::Punches punches);
/// Nothing, if no column loads as this word.
std::optional<media::Punches> load_mode_punches(Word loaded);

/// The console printer's controls. Like its characters, they go in the left byte of a word.
namespace console {
constexpr Byte carrier_return = 0x81;
constexpr Byte tabulate = 0x41;
constexpr Byte space = 0x21;
constexpr Byte backspace = 0x11;
constexpr Byte shift_to_red = 0x09;
constexpr Byte shift_to_black = 0x05;
constexpr Byte line_feed = 0x03;
} // namespace console

/// Nothing, if the type head lacks it. A blank gives `console::space`.
std::optional<Byte> console_code(char character);
/// Nothing, for a control.
std::optional<char> console_character(Byte code);

/// The 48 characters of an 1132 type wheel, in the order in which they come round.
constexpr std::string_view wheel_characters = "ABCDFHISTUV1234567890=$.',)-(+/*&JKLMNOPQREGWXYZ";

constexpr Byte blank_1403 = 0x7F;
/// `blank_1403`, if the chain lacks it. Two codes go in a word.
Byte code_1403(char character);
char character_1403(Byte code);

} // namespace glasshouse::ibm1130
