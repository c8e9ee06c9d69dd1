#include "engine/ibm1130/codes.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>

namespace glasshouse::ibm1130 {

namespace {

/// The type head has each letter twice, and in this bit the two differ.
constexpr Byte upper_hemisphere = 0x02;

constexpr std::string_view head_characters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789#/-,&$@.\xA2<(+|!*);\xAC%_>?:'=\" ";
constexpr std::array<Byte, head_characters.size()> head_codes{
    0x3C, 0x18, 0x1C, 0x30, 0x34, 0x10, 0x14, 0x24, 0x20, 0x7C, 0x58, 0x5C, 0x70, 0x74, 0x50, 0x54,
    0x64, 0x60, 0x98, 0x9C, 0xB0, 0xB4, 0x90, 0x94, 0xA4, 0xA0, 0xC4, 0xFC, 0xD8, 0xDC, 0xF0, 0xF4,
    0xD0, 0xD4, 0xE4, 0xE0, 0xC0, 0xBC, 0x84, 0x80, 0x44, 0x40, 0x04, 0x00, 0x02, 0xDE, 0xFE, 0xDA,
    0xC6, 0x42, 0xD6, 0xF6, 0xD2, 0xF2, 0x06, 0xBE, 0x46, 0x86, 0x82, 0xE6, 0xC2, 0xE2, 0x21};
constexpr std::size_t letters_on_head = 26;

constexpr std::string_view chain_characters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.(+&$*)-/,'=";
constexpr std::array<Byte, chain_characters.size()> chain_codes{
    0x64, 0x25, 0x26, 0x67, 0x68, 0x29, 0x2A, 0x6B, 0x2C, 0x58, 0x19, 0x1A, 0x5B, 0x1C, 0x5D, 0x5E,
    0x1F, 0x20, 0x0D, 0x0E, 0x4F, 0x10, 0x51, 0x52, 0x13, 0x54, 0x49, 0x40, 0x01, 0x02, 0x43, 0x04,
    0x45, 0x46, 0x07, 0x08, 0x6E, 0x57, 0x6D, 0x15, 0x62, 0x23, 0x2F, 0x61, 0x4C, 0x16, 0x0B, 0x4A};

char capital(char character) {
    return character >= 'a' && character <= 'z' ? static_cast<char>(character - 'a' + 'A') : character;
}

std::size_t place_of(ByteView codes, Byte code) {
    return static_cast<std::size_t>(std::ranges::find(codes, code) - codes.begin());
}

} // namespace

Word card_code(Byte ebcdic) {
    return column_word(media::punches_for(ebcdic));
}

std::optional<Byte> ebcdic_of_card_code(Word column) {
    return media::ebcdic_for(column_punches(column));
}

std::optional<Word> keyboard_code(char character) {
    return console_code(character) ? std::optional(card_code(ebcdic::encode(capital(character)))) : std::nullopt;
}

Word load_mode_word(media::Punches punches) {
    return word((punches & 0xF80U) << 4U | (punches & 0x40U) << 1U | (punches & 0x7FU));
}

std::optional<media::Punches> load_mode_punches(Word loaded) {
    const media::Punches punches = word((loaded & 0xF800U) >> 4U | (loaded & 0x7FU));
    return load_mode_word(punches) == loaded ? std::optional(punches) : std::nullopt;
}

std::optional<Byte> console_code(char character) {
    const std::size_t place = head_characters.find(capital(character));
    return place == std::string_view::npos ? std::nullopt : std::optional(head_codes.at(place));
}

std::optional<char> console_character(Byte code) {
    if ((code & 1U) != 0) {
        return std::nullopt;
    }
    const std::size_t letter = place_of(head_codes, static_cast<Byte>(code & ~upper_hemisphere));
    const std::size_t place = letter < letters_on_head ? letter : place_of(head_codes, code);
    return place < head_codes.size() ? head_characters[place] : ' ';
}

Byte code_1403(char character) {
    const std::size_t place = chain_characters.find(capital(character));
    return place == std::string_view::npos ? blank_1403 : chain_codes.at(place);
}

char character_1403(Byte code) {
    const std::size_t place = place_of(chain_codes, code & blank_1403);
    return place < chain_codes.size() ? chain_characters[place] : ' ';
}

} // namespace glasshouse::ibm1130
