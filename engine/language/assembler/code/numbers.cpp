#include "engine/language/assembler/code/numbers.hpp"

#include "engine/language/assembler/syntax.hpp"

#include <boost/multiprecision/cpp_int.hpp>

namespace glasshouse::language::assembler {

namespace {

/// Wide enough for the most digits with the greatest powers of ten and of two.
using Whole = boost::multiprecision::number<
    boost::multiprecision::cpp_int_backend<3072, 3072, boost::multiprecision::unsigned_magnitude>,
    boost::multiprecision::et_off>;

constexpr std::size_t most_digits = 160;
constexpr std::int32_t greatest_exponent = 200;

struct Ratio {
    bool negative = false;
    Whole numerator = 0;
    Whole denominator = 1;

    void shift(std::int32_t bits) { (bits >= 0 ? numerator : denominator) <<= static_cast<unsigned>(std::abs(bits)); }
    Whole rounded() const { return (2U * numerator + denominator) / (2U * denominator); }
};

Ratio read_ratio(std::string_view number, std::int32_t exponent) {
    Ratio ratio;
    Cursor in(trim(number));
    ratio.negative = !in.take('+') && in.take('-');
    std::string digits(in.digits());
    if (in.take('.')) {
        const std::string_view fraction = in.digits();
        digits += fraction;
        exponent -= static_cast<std::int32_t>(fraction.size());
    }
    if (in.take('E')) {
        const bool down = !in.take('+') && in.take('-');
        const auto power = parse_number(in.digits());
        if (!power || *power > greatest_exponent) {
            in.fail(Message::exponent_modifier, number);
        }
        exponent += (down ? -1 : 1) * static_cast<std::int32_t>(*power);
    }
    if (digits.empty() || !in.done()) {
        in.fail(Message::invalid_delimiter, number);
    }
    if (digits.size() > most_digits) {
        in.fail(Message::data_too_large);
    }
    for (const char digit : digits) {
        ratio.numerator *= 10U;
        ratio.numerator += static_cast<unsigned>(digit - '0');
    }
    for (std::int32_t count = std::abs(exponent); count > 0; --count) {
        (exponent > 0 ? ratio.numerator : ratio.denominator) *= 10U;
    }
    return ratio;
}

Bytes low_bytes(std::uint64_t value, std::size_t count) {
    Bytes bytes(count);
    for (std::size_t index = count; index-- > 0; value >>= 8U) {
        bytes[index] = static_cast<Byte>(value);
    }
    return bytes;
}

/// Brings a ratio that is not zero to at least 1/16 and less than 1, and returns the power of 16 taken out.
std::int32_t normalize(Ratio& ratio) {
    const auto top = [](const Whole& whole) { return static_cast<std::int32_t>(msb(whole)); };
    std::int32_t power = (top(ratio.numerator) - top(ratio.denominator)) / 4 - 1;
    ratio.shift(-4 * power);
    for (; ratio.numerator >= ratio.denominator; ++power) {
        ratio.shift(-4);
    }
    return power;
}

} // namespace

Bytes fixed_point(std::string_view number, std::uint32_t bits, std::int32_t scale, std::int32_t exponent) {
    const std::size_t size = (bits + 7) / 8;
    if (const auto plain = parse_number(number);
        plain && scale == 0 && exponent == 0 && (bits >= 32 || *plain >> bits == 0)) {
        return low_bytes(*plain, size);
    }
    Ratio ratio = read_ratio(number, exponent);
    ratio.shift(scale);
    const Whole magnitude = ratio.rounded();
    // A positive number may fill the sign's place too.
    if (ratio.negative ? magnitude > Whole(1) << (bits - 1) : magnitude >= Whole(1) << bits) {
        throw Fault{Message::data_too_large, std::string(number), number.data()};
    }
    const auto value = magnitude.convert_to<std::uint64_t>();
    return low_bytes(ratio.negative ? 0 - value : value, size);
}

Bytes floating_point(std::string_view number, std::uint32_t bits, std::int32_t scale, std::int32_t exponent) {
    Ratio ratio = read_ratio(number, exponent);
    Bytes bytes(16);
    const Byte sign = ratio.negative ? 0x80 : 0;
    bytes[0] = bytes[8] = sign;
    if (ratio.numerator != 0) {
        const auto width = static_cast<std::int32_t>(bits > 64 ? std::max(bits, 72U) - 16 : bits - 8);
        if (width <= 4 * scale) {
            throw Fault{Message::precision_lost, std::string(number), number.data()};
        }
        std::int32_t characteristic = 64 + normalize(ratio) + scale;
        ratio.shift(width - 4 * scale);
        Whole fraction = ratio.rounded();
        if ((fraction >> static_cast<unsigned>(width)) != 0) {
            fraction >>= 4U;
            ++characteristic;
        }
        if (characteristic < 0 || characteristic > 127) {
            throw Fault{Message::characteristic, std::string(number), number.data()};
        }
        fraction <<= static_cast<unsigned>(112 - width);
        for (std::size_t index = 15; index > 0; index -= index == 9 ? 2 : 1) {
            bytes[index] = (fraction & 0xFFU).convert_to<Byte>();
            fraction >>= 8U;
        }
        bytes[0] |= static_cast<Byte>(characteristic);
        bytes[8] |= static_cast<Byte>((characteristic + 128 - 14) % 128);
    }
    bytes.resize((bits + 7) / 8);
    return bytes;
}

} // namespace glasshouse::language::assembler
