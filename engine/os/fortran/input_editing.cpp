// In a numeric field every blank after the first digit is a zero, and so is a character that does not belong.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/fortran/values.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

/// An 026 keypunch's plus sign reads as an ampersand.
constexpr std::string_view signs = "+-&";

class FieldReader {
public:
    explicit FieldReader(std::string_view text)
        : rest_(text.substr(std::min(text.find_first_not_of(' '), text.size()))) {}

    bool sees(std::string_view characters) const {
        return !rest_.empty() && characters.find(rest_.front()) != std::string_view::npos;
    }

    bool accept(std::string_view characters) {
        const bool seen = sees(characters);
        rest_.remove_prefix(seen ? 1 : 0);
        return seen;
    }

    /// True for a minus.
    bool take_sign() {
        const bool negative = sees("-");
        accept(signs);
        return negative;
    }

    std::string take_digits(std::string_view ends) {
        std::string digits;
        for (; !rest_.empty() && !sees(ends); rest_.remove_prefix(1)) {
            const char character = rest_.front();
            if (!is_digit(character) && character != ' ' && !outcome.illegal) {
                outcome.illegal = character;
            }
            digits += is_digit(character) ? character : '0';
        }
        return digits;
    }

    /// To the end of the field. What is too large for a word comes out as something that still is.
    std::int64_t take_integer() {
        const bool negative = take_sign();
        std::int64_t value = 0;
        for (const char digit : take_digits("")) {
            value = std::min<std::int64_t>(value * 10 + (digit - '0'), 1LL << 40);
        }
        return negative ? -value : value;
    }

    Conversion outcome;

private:
    std::string_view rest_;
};

Conversion convert_integer(std::string_view text, std::span<Byte> value) {
    FieldReader in(text);
    const std::int64_t number = in.take_integer();
    const std::int64_t limit = value.size() == 2 ? 1LL << 15 : 1LL << 31;
    in.outcome.out_of_range = number >= limit || number < -limit;
    set_integer(value, std::clamp(number, -limit, limit - 1));
    return in.outcome;
}

Conversion convert_real(const Field& field, std::string_view text, std::span<Byte> value) {
    FieldReader in(text);
    const bool negative = in.take_sign();
    std::string digits = '0' + in.take_digits(".ED+-&");
    std::int64_t exponent = -field.places;
    if (in.accept(".")) {
        const std::string fraction = in.take_digits("ED+-&");
        digits += fraction;
        exponent = -std::ssize(fraction);
    }
    exponent += in.accept("ED") || in.sees(signs) ? in.take_integer() : -field.scale;
    const long double size =
        language::fortran::decimal_value(fmt::format("{}E{}", digits, std::clamp<std::int64_t>(exponent, -2000, 2000)))
            .value_or(0);
    in.outcome.out_of_range = size >= 0x1p252L || (size != 0 && size < 0x1p-260L);
    set_real(value, negative ? -size : size);
    return in.outcome;
}

Conversion convert_hexadecimal(std::string_view text, std::span<Byte> value) {
    Conversion outcome;
    std::ranges::fill(value, 0);
    for (std::size_t place = 0; place < std::min(text.size(), 2 * value.size()); ++place) {
        const char character = text[text.size() - 1 - place];
        const std::size_t digit = std::string_view("0123456789ABCDEF").find(character);
        if (digit != std::string_view::npos) {
            value[value.size() - 1 - place / 2] |= static_cast<Byte>(digit << (place % 2 * 4));
        } else if (character != ' ') {
            outcome.illegal = character;
        }
    }
    return outcome;
}

} // namespace

Conversion convert(const Field& field, DataType type, std::string_view text, std::span<Byte> value) {
    const bool general = field.code == 'G';
    if (field.code == 'I' || (general && is_integer(type))) {
        return convert_integer(text, value);
    }
    if (field.code == 'L' || (general && is_logical(type))) {
        const std::size_t letter = text.find_first_of("TF");
        set_integer(value, letter != std::string_view::npos && text[letter] == 'T' ? 1 : 0);
        return {};
    }
    if (field.code == 'A') {
        ebcdic::store(value, 0, value.size(), text.substr(text.size() - std::min(text.size(), value.size())));
        return {};
    }
    return field.code == 'Z' ? convert_hexadecimal(text, value) : convert_real(field, text, value);
}

} // namespace glasshouse::os::fortran
