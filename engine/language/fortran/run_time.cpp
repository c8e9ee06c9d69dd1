#include "engine/language/fortran/run_time.hpp"

#include <charconv>
#include <cmath>

namespace glasshouse::language::fortran {

namespace {

constexpr std::uint64_t hex_float_sign = 1ULL << 63U;
constexpr unsigned fraction_bits = 56;
constexpr int exponent_excess = 64;

} // namespace

long double from_hex_float(std::uint64_t bits) {
    const int exponent = static_cast<int>(bits >> fraction_bits & 0x7FU) - exponent_excess;
    const std::uint64_t fraction = bits & ((1ULL << fraction_bits) - 1);
    const long double size = std::ldexp(static_cast<long double>(fraction), 4 * exponent - 56);
    return (bits & hex_float_sign) != 0 && fraction != 0 ? -size : size;
}

std::uint64_t to_hex_float(long double value, DataType type) {
    if (value == 0 || std::isnan(value)) {
        return 0;
    }
    const unsigned kept = type == DataType::real4 ? 24 : fraction_bits;
    const std::uint64_t sign = value < 0 ? hex_float_sign : 0;
    const long double size = std::min(std::fabs(value), 0x1p300L);
    int exponent = (std::ilogb(size) + 4) >> 2;
    auto fraction = static_cast<std::uint64_t>(std::ldexp(size, static_cast<int>(kept) - 4 * exponent) + 0.5L);
    if (fraction >> kept != 0) {
        fraction >>= 4U;
        ++exponent;
    }
    if (exponent < -exponent_excess) {
        return 0;
    }
    if (exponent >= exponent_excess) {
        exponent = exponent_excess - 1;
        fraction = (1ULL << kept) - 1;
    }
    return sign | static_cast<std::uint64_t>(exponent + exponent_excess) << fraction_bits |
           fraction << (fraction_bits - kept);
}

std::optional<long double> decimal_value(std::string_view text) {
    long double value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc{}) {
        return std::nullopt;
    }
    return value;
}

Bytes leading_bytes(std::uint64_t bits, int size) {
    Bytes bytes(8);
    boost::endian::store_big_u64(bytes.data(), bits);
    bytes.resize(static_cast<std::size_t>(size));
    return bytes;
}

} // namespace glasshouse::language::fortran
