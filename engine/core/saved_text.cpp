#include "engine/core/saved_text.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <fmt/core.h>

namespace glasshouse {

namespace {

namespace utf = boost::locale::utf;
using namespace std::string_view_literals;

constexpr char32_t byte_order_mark = 0xFEFF;
constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Gathers decoded characters, and knows the place of the next one.
class PlainText {
public:
    explicit PlainText(std::string_view file) : place_{file} {}

    void add(char32_t character) {
        if (character == U'\r') {
            ++returns_;
            return;
        }
        // A file converted twice has CR CR LF.
        returns_ -= character == U'\n' ? std::min<std::size_t>(returns_, 2) : 0;
        end_returned_lines();
        if (character == U'\n' || character == 0x85 || character == 0x2028 || character == 0x2029) {
            end_line();
        } else if (character == U'\f') {
            // A listing's page ends with one in place of its line end.
            if (place_.column > 1) {
                end_line();
            }
        } else if (character != byte_order_mark) {
            append_utf8(text_, character);
            ++place_.column;
        }
    }

    [[noreturn]] void refuse(std::string_view cause) {
        end_returned_lines();
        throw place_.fault(cause);
    }

    std::string finish() {
        end_returned_lines();
        // Old editors fill the last sector after the Ctrl-Z, and newer ones end its line.
        const std::size_t filling = text_.find_last_not_of("\x1A\n\0"sv) + 1;
        text_.resize(std::min(text_.find('\x1A', filling), text_.size()));
        return std::move(text_);
    }

private:
    void end_line() {
        text_ += '\n';
        place_ = {place_.file, place_.line + 1};
    }

    void end_returned_lines() {
        for (; returns_ > 0; --returns_) {
            end_line();
        }
    }

    TextPlace place_;
    std::string text_;
    std::size_t returns_ = 0; ///< not yet known to be line ends of their own
};

struct WideForm {
    std::size_t unit_size;
    bool big_endian;
};

char32_t unit_at(std::string_view saved, std::size_t at, WideForm form) {
    char32_t unit = 0;
    for (std::size_t index = 0; index < form.unit_size; ++index) {
        const std::size_t next = form.big_endian ? index : form.unit_size - 1 - index;
        unit = unit << 8U | static_cast<unsigned char>(saved[at + next]);
    }
    return unit;
}

/// Mostly ASCII, with a line end. Binary cards have zero bytes too, but also blank columns, which are all zeros.
bool is_unmarked_utf16(std::string_view saved, WideForm form) {
    const std::size_t units = std::min<std::size_t>(saved.size() / 2, 200);
    std::size_t ascii = 0;
    bool line_end = false;
    for (std::size_t index = 0; index < units; ++index) {
        const char32_t unit = unit_at(saved, 2 * index, form);
        if (unit == 0) {
            return false;
        }
        ascii += unit < 0x80 ? 1 : 0;
        line_end = line_end || unit == U'\n' || unit == U'\r';
    }
    return ascii * 4 > units * 3 && line_end;
}

std::optional<WideForm> wide_form(std::string_view saved) {
    for (const WideForm form : {WideForm{4, false}, WideForm{4, true}, WideForm{2, false}, WideForm{2, true}}) {
        if (saved.size() >= form.unit_size && unit_at(saved, 0, form) == byte_order_mark) {
            return form;
        }
    }
    for (const WideForm form : {WideForm{2, false}, WideForm{2, true}}) {
        if (is_unmarked_utf16(saved, form)) {
            return form;
        }
    }
    return std::nullopt;
}

template <typename Unit>
void read_wide(std::string_view saved, WideForm form, PlainText& text) {
    std::basic_string<Unit> units;
    for (std::size_t at = 0; at + sizeof(Unit) <= saved.size(); at += sizeof(Unit)) {
        units += static_cast<Unit>(unit_at(saved, at, form));
    }
    for (auto at = units.cbegin(); at != units.cend();) {
        const utf::code_point character = utf::utf_traits<Unit>::decode(at, units.cend());
        if (!utf::is_valid_codepoint(character)) {
            text.refuse(fmt::format("the text is not UTF-{} here", 8 * sizeof(Unit)));
        }
        text.add(character);
    }
    // A Ctrl-Z that `copy` adds is one byte, whatever the file's encoding.
    if (const std::string_view rest = saved.substr(units.size() * sizeof(Unit)); !rest.empty() && rest != "\x1A") {
        text.refuse("the file ends in the middle of a character");
    }
}

/// Takes the first character off, or the first byte if there is none.
std::optional<char32_t> take_utf8(std::string_view& text) {
    const char* next = text.data();
    const utf::code_point character = utf::utf_traits<char>::decode(next, text.data() + text.size());
    const bool valid = utf::is_valid_codepoint(character);
    text.remove_prefix(valid ? static_cast<std::size_t>(next - text.data()) : 1);
    return valid ? std::optional<char32_t>(character) : std::nullopt;
}

bool has_utf8_beyond_ascii(std::string_view saved) {
    while (!saved.empty()) {
        if (take_utf8(saved).value_or(0) >= 0x80) {
            return true;
        }
    }
    return false;
}

void read_utf8(std::string_view saved, PlainText& text) {
    while (!saved.empty()) {
        const std::optional<char32_t> character = take_utf8(saved);
        if (!character) {
            text.refuse("the text is not UTF-8 here, though it is elsewhere; save it in one encoding");
        }
        text.add(*character);
    }
}

void read_windows_1252(std::string_view saved, PlainText& text) {
    // From X'80'; the rest is Latin-1.
    constexpr std::u16string_view own = u"€\0‚ƒ„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ"sv;
    for (const char each : saved) {
        const auto byte = static_cast<unsigned char>(each);
        const char32_t character = byte >= 0x80 && byte < 0xA0 ? own[byte - 0x80U] : byte;
        if (character == 0 && byte != 0) {
            text.refuse(fmt::format("the byte {:02X} is neither UTF-8 nor Windows-1252", byte));
        }
        text.add(character);
    }
}

/// Joins a combining accent to the letter before it, as some Macintosh programs save them apart. False if it cannot.
bool add_accent(std::string& text, char32_t accent) {
    struct Accent {
        char32_t mark;
        std::string_view bare;
        std::u32string_view accented;
    };
    constexpr std::array<Accent, 7> accents{{{0x300, "AEIOUaeiou", U"ÀÈÌÒÙàèìòù"},
                                             {0x301, "AEIOUYaeiouy", U"ÁÉÍÓÚÝáéíóúý"},
                                             {0x302, "AEIOUaeiou", U"ÂÊÎÔÛâêîôû"},
                                             {0x303, "ANOano", U"ÃÑÕãñõ"},
                                             {0x308, "AEIOUaeiouy", U"ÄËÏÖÜäëïöüÿ"},
                                             {0x30A, "Aa", U"Åå"},
                                             {0x327, "Cc", U"Çç"}}};
    if (accent < accents.front().mark || text.empty()) {
        return false;
    }
    const auto* const found = std::ranges::find(accents, accent, &Accent::mark);
    const std::size_t letter = found == accents.end() ? std::string_view::npos : found->bare.find(text.back());
    if (letter != std::string_view::npos) {
        text.back() = static_cast<char>(found->accented[letter]);
    }
    return letter != std::string_view::npos;
}

} // namespace

InputError TextPlace::fault(std::string_view cause) const {
    return InputError{fmt::format("{}: line {}, column {}: {}", file, line, column, cause)};
}

bool is_wide_text(std::string_view saved) {
    return wide_form(saved).has_value();
}

std::string plain_utf8(std::string_view saved, std::string_view file) {
    PlainText text(file);
    if (const std::optional<WideForm> form = wide_form(saved)) {
        (form->unit_size == 2 ? read_wide<char16_t> : read_wide<char32_t>)(saved, *form, text);
    } else if (saved.starts_with(utf8_mark) || has_utf8_beyond_ascii(saved)) {
        read_utf8(saved, text);
    } else {
        read_windows_1252(saved, text);
    }
    return text.finish();
}

std::vector<std::string_view> lines_of(std::string_view plain) {
    std::vector<std::string_view> lines = split(plain, '\n');
    if (lines.back().empty()) {
        lines.pop_back();
    }
    return lines;
}

std::string room_line(std::string_view line, TextPlace start) {
    std::string text;
    for (TextPlace place = start; !line.empty(); ++place.column) {
        const char32_t character = take_utf8(line).value_or(U'\uFFFD');
        if (is_invisible(character) || add_accent(text, character)) {
            continue;
        }
        const std::optional<char> coded = room_character(character);
        const bool control = (character < U' ' && character != U'\t') || (character >= 0x7F && character < 0xA0);
        if (!coded || control) {
            throw place.fault(fmt::format("the character U+{:04X} {}", static_cast<unsigned>(character),
                                          control ? "is a control character" : "has no EBCDIC code"));
        }
        text += *coded;
    }
    return text;
}

char32_t keyboard_form(char32_t character) {
    if (character < 0xA0) {
        return character;
    }
    const auto among = [character](std::u32string_view forms) { return forms.find(character) != std::string::npos; };
    if (among(U"‘’‚‛")) {
        return U'\'';
    }
    if (among(U"“”„‟")) {
        return U'"';
    }
    // Not the em dash, which an editor may have made of one hyphen or of two.
    if (among(U"\u2010\u2011\u2013\u2212")) {
        return U'-';
    }
    return among(U"\u00A0\u202F") || (character >= 0x2000 && character <= 0x200A) ? U' ' : character;
}

bool is_invisible(char32_t character) {
    return character == byte_order_mark || character == 0x200B || character == 0x2060;
}

void append_utf8(std::string& text, char32_t character) {
    utf::utf_traits<char>::encode(character, std::back_inserter(text));
}

} // namespace glasshouse
