#include "engine/core/text.hpp"

#include "engine/core/saved_text.hpp"

#include <algorithm>
#include <charconv>

namespace glasshouse {

namespace {
constexpr char32_t replacement = U'\uFFFD';
}

std::optional<char> room_character(char32_t character) {
    character = keyboard_form(character);
    if (character > 0xFF) {
        return std::nullopt;
    }
    return static_cast<char>(character == U'^' ? U'¬' : character);
}

std::string to_utf8(std::string_view room_text) {
    std::string utf8;
    for (const char c : room_text) {
        const auto code = static_cast<unsigned char>(c);
        if (code < 0x80) {
            utf8 += c;
        } else {
            utf8 += static_cast<char>(0xC0 | code >> 6);
            utf8 += static_cast<char>(0x80 | (code & 0x3F));
        }
    }
    return utf8;
}

std::optional<std::string> from_utf8(std::string_view utf8) {
    Utf8Decoder decoder;
    std::string text;
    for (const char32_t character : decoder.decode(utf8)) {
        const auto c = room_character(character);
        if (!c) {
            return std::nullopt;
        }
        text += *c;
    }
    return decoder.within_character() ? std::nullopt : std::optional(text);
}

std::u32string Utf8Decoder::decode(std::string_view piece) {
    std::u32string decoded;
    for (const char c : piece) {
        const auto byte = static_cast<unsigned char>(c);
        if (missing_ > 0 && (byte & 0xC0) == 0x80) {
            partial_ = partial_ << 6 | (byte & 0x3FU);
            if (--missing_ == 0) {
                decoded += partial_ < least_ ? replacement : partial_;
            }
        } else {
            begin(byte, decoded);
        }
    }
    return decoded;
}

void Utf8Decoder::begin(unsigned char lead, std::u32string& decoded) {
    if (missing_ > 0) {
        decoded += replacement;
        missing_ = 0;
    }
    if (lead < 0x80) {
        decoded += lead;
    } else if (lead < 0xC2 || lead > 0xF4) {
        decoded += replacement;
    } else {
        missing_ = 1 + static_cast<int>(lead >= 0xE0) + static_cast<int>(lead >= 0xF0);
        partial_ = lead & (0x3FU >> missing_);
        least_ = missing_ == 1 ? 0x80U : 1U << (5 * missing_ + 1);
    }
}

std::string to_upper(std::string_view text) {
    std::string upper(text);
    for (char& c : upper) {
        if (c >= 'a' && c <= 'z') {
            c = static_cast<char>(c - 'a' + 'A');
        }
    }
    return upper;
}

std::string_view trim_right(std::string_view text) {
    return text.substr(0, text.find_last_not_of(' ') + 1);
}

std::string_view trim(std::string_view text) {
    return trim_right(text.substr(std::min(text.find_first_not_of(' '), text.size())));
}

std::string padded(std::string_view text, std::size_t width) {
    std::string field(text);
    field.resize(width, ' ');
    return field;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string printable(std::string_view text) {
    std::string safe(text);
    std::ranges::replace_if(
        safe, [](unsigned char c) { return (c < ' ' && c != '\t') || (c >= 0x7F && c < 0xA0); }, ' ');
    return safe;
}

std::string apply_backspaces(std::string_view typed) {
    std::string text;
    for (const char c : typed) {
        if (c != '\b') {
            text += c;
        } else if (!text.empty()) {
            text.pop_back();
        }
    }
    return text;
}

bool is_name(std::string_view text, std::size_t longest) {
    return !text.empty() && text.size() <= longest && is_letter(text.front()) &&
           std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c); });
}

std::optional<std::uint32_t> parse_number(std::string_view text, int base) {
    std::uint32_t value = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value, base);
    if (fault != std::errc{} || end != text.data() + text.size()) {
        return std::nullopt;
    }
    return value;
}

} // namespace glasshouse
