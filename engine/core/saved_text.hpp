#pragma once

// The one reader of text as people save and paste it: decks, members, typed-in files and site.toml all come through it.

#include "engine/core/error.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace glasshouse {

/// Both numbers count from 1.
struct TextPlace {
    std::string_view file;
    std::size_t line = 1;
    std::size_t column = 1;

    InputError fault(std::string_view cause) const;
};

/// Whether the bytes are UTF-16 or UTF-32, by their mark or by their zeros.
bool is_wide_text(std::string_view saved);

/// The text in UTF-8, with '\n' for every line or page end, and without byte-order marks or a closing Ctrl-Z. It may
/// have been saved in UTF-8, UTF-16, UTF-32 or Windows-1252. Throws InputError, with the place, if it is wholly none of
/// them.
std::string plain_utf8(std::string_view saved, std::string_view file);

/// The lines of such a text, the last of which need not be ended.
std::vector<std::string_view> lines_of(std::string_view plain);

/// One of those lines as room text, with its tabs kept. Throws InputError at the first character
/// that has no EBCDIC code or is a control character.
std::string room_line(std::string_view line, TextPlace start);

/// What a keyboard has for a word processor's quotes, dashes and spaces. Any other character is returned as it is.
char32_t keyboard_form(char32_t character);
/// Whether the character is a mark of no width, which its author cannot have seen.
bool is_invisible(char32_t character);
void append_utf8(std::string& text, char32_t character);

} // namespace glasshouse
