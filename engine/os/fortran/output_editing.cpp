// The printed forms of IHCFCVTH: a blank for an exponent's plus sign, 0.0 for a zero, and a half rounded up.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/os/fortran/values.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <fmt/core.h>

namespace glasshouse::os::fortran {

namespace {

constexpr int exponent_width = 4;

/// 0.digits times ten to the exponent.
struct Decimal {
    std::string digits;
    int exponent = 0;

    explicit Decimal(long double size) {
        constexpr int kept = 40;
        std::array<char, 64> text{};
        char* const first = text.data();
        const auto narrow = static_cast<double>(size);
        // The narrower conversion is much the quicker.
        char* const end =
            narrow == size ? std::to_chars(first, first + text.size(), narrow, std::chars_format::scientific, kept).ptr
                           : std::to_chars(first, first + text.size(), size, std::chars_format::scientific, kept).ptr;
        digits.assign(1, text[0]).append(first + 2, kept);
        std::from_chars(first + kept + (text[kept + 3] == '+' ? 4 : 3), end, exponent);
        ++exponent;
    }

    void round_to(int count) {
        const bool up = count >= 0 && digit(count) >= '5';
        digits.resize(static_cast<std::size_t>(std::max(count, 0)), '0');
        if (!up) {
            return;
        }
        digits.erase(digits.find_last_not_of('9') + 1);
        if (digits.empty()) {
            digits = "1";
            ++exponent;
        } else {
            ++digits.back();
        }
    }

    char digit(int index) const {
        return index >= 0 && index < std::ssize(digits) ? digits[static_cast<std::size_t>(index)] : '0';
    }

    /// With the point after `whole` digits, which may be fewer than none.
    std::string text(int whole, int places) const {
        std::string result;
        for (int index = 0; index < whole; ++index) {
            result += digit(index);
        }
        result += '.';
        for (int index = 0; index < places; ++index) {
            result += digit(whole + index);
        }
        return result;
    }
};

std::string right_justified(const std::string& text, std::size_t width) {
    return text.size() > width ? std::string(width, '*') : std::string(width - text.size(), ' ') + text;
}

std::string signed_field(std::string text, bool negative, std::size_t width) {
    if (text.starts_with('.') && (text.size() + (negative ? 1 : 0) < width || text.size() == 1)) {
        text.insert(0, 1, '0');
    }
    return right_justified(negative ? '-' + text : text, width);
}

std::string zero_field(const Field& field) {
    const int after = std::max(field.places - 1, 0) + (field.code == 'F' ? 0 : exponent_width);
    const std::string text = field.places == 0 ? "." : ".0";
    const std::size_t blanks =
        std::min(static_cast<std::size_t>(after), field.width - std::min(field.width, text.size()));
    return signed_field(text, false, field.width - blanks) + std::string(blanks, ' ');
}

std::string exponent_form(const Field& field, Decimal number) {
    const int places = field.scale > 0 ? std::max(field.places - field.scale + 1, 0) : field.places;
    number.round_to(std::max(field.scale + places, 1));
    const int exponent = number.exponent - field.scale;
    return fmt::format("{}{}{}{:02}", number.text(field.scale, places), field.code == 'D' ? 'D' : 'E',
                       exponent < 0 ? '-' : ' ', std::abs(exponent));
}

std::string hexadecimal_field(ByteView value, std::size_t width) {
    std::string digits;
    for (const Byte byte : value) {
        digits += fmt::format("{:02X}", byte);
    }
    return right_justified(digits.substr(digits.size() - std::min(digits.size(), width)), width);
}

} // namespace

std::string edit_real(const Field& field, long double value) {
    if (value == 0) {
        return zero_field(field);
    }
    Decimal number(std::fabs(value));
    if (field.code == 'F') {
        number.exponent += field.scale;
        number.round_to(number.exponent + field.places);
        return signed_field(number.text(number.exponent, field.places), value < 0, field.width);
    }
    if (field.code == 'G' && field.width > exponent_width) {
        Decimal rounded = number;
        rounded.round_to(field.places);
        if (rounded.exponent >= 0 && rounded.exponent <= field.places) {
            return signed_field(rounded.text(rounded.exponent, field.places - rounded.exponent), value < 0,
                                field.width - exponent_width) +
                   std::string(exponent_width, ' ');
        }
    }
    return signed_field(exponent_form(field, number), value < 0, field.width);
}

std::string edit(const Field& field, DataType type, ByteView value) {
    const bool general = field.code == 'G';
    if (field.code == 'I' || (general && is_integer(type))) {
        return right_justified(std::to_string(integer_in(value)), field.width);
    }
    if (field.code == 'L' || (general && is_logical(type))) {
        return right_justified(integer_in(value) != 0 ? "T" : "F", field.width);
    }
    if (field.code == 'A') {
        return right_justified(ebcdic::decode(value.first(std::min(value.size(), field.width))), field.width);
    }
    if (field.code == 'Z') {
        return hexadecimal_field(value, field.width);
    }
    std::string text = edit_real(field, real_in(value));
    if (general && type == DataType::real8) {
        std::ranges::replace(text, 'E', 'D');
    }
    return text;
}

std::string edit_freely(DataType type, ByteView value) {
    switch (type) {
    case DataType::integer2:
        return edit({'I', 6}, type, value);
    case DataType::integer4:
        return edit({'I', 11}, type, value);
    case DataType::real4:
        return edit({'G', 14, 7}, type, value);
    case DataType::real8:
        return edit({'G', 23, 16}, type, value);
    case DataType::complex8:
    case DataType::complex16:
        return fmt::format("({},{})", trim(edit_freely(part_of(type), value.first(value.size() / 2))),
                           trim(edit_freely(part_of(type), value.last(value.size() / 2))));
    default:
        return edit({'L', 1}, type, value);
    }
}

} // namespace glasshouse::os::fortran
