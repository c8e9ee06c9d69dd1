#include "engine/os/fortran/values.hpp"

#include <algorithm>

namespace glasshouse::os::fortran {

std::optional<DataType> type_from_code(unsigned code) {
    if (code < static_cast<unsigned>(DataType::logical1) || code > static_cast<unsigned>(DataType::complex8)) {
        return std::nullopt;
    }
    return static_cast<DataType>(code);
}

std::size_t length_of(DataType type) {
    return static_cast<std::size_t>(size_of(type));
}

std::int32_t integer_in(ByteView bytes) {
    if (bytes.size() >= 4) {
        return static_cast<std::int32_t>(load32(bytes, 0));
    }
    return bytes.size() == 2 ? static_cast<std::int16_t>(load16(bytes, 0)) : bytes[0];
}

long double real_in(ByteView bytes) {
    std::uint64_t bits = 0;
    for (std::size_t index = 0; index < 8; ++index) {
        bits = bits << 8U | (index < bytes.size() ? bytes[index] : 0U);
    }
    return language::fortran::from_hex_float(bits);
}

void set_integer(std::span<Byte> bytes, std::int64_t value) {
    for (std::size_t index = std::min<std::size_t>(bytes.size(), 4); index-- > 0; value >>= 8) {
        bytes[index] = static_cast<Byte>(value);
    }
}

void set_real(std::span<Byte> bytes, long double value) {
    std::uint64_t bits = to_hex_float(value, bytes.size() >= 8 ? DataType::real8 : DataType::real4);
    for (Byte& byte : bytes) {
        byte = static_cast<Byte>(bits >> 56U);
        bits <<= 8U;
    }
}

} // namespace glasshouse::os::fortran
