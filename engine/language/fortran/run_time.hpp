#pragma once

// What compiled code and the run-time library agree on. docs/fortran.md gives the calling sequences.

#include "engine/core/bytes.hpp"

#include <optional>
#include <string_view>

namespace glasshouse::language::fortran {

/// The value of each is its code in a call to IBCOM#.
enum class DataType : Byte { logical1 = 2, logical4, integer2, integer4, real8, real4, complex16, complex8 };

constexpr bool is_logical(DataType type) {
    return type == DataType::logical1 || type == DataType::logical4;
}
constexpr bool is_integer(DataType type) {
    return type == DataType::integer2 || type == DataType::integer4;
}
constexpr bool is_real(DataType type) {
    return type == DataType::real4 || type == DataType::real8;
}
constexpr bool is_complex(DataType type) {
    return type == DataType::complex8 || type == DataType::complex16;
}

/// The type of each half of a complex value; any other type is its own.
constexpr DataType part_of(DataType type) {
    if (is_complex(type)) {
        return type == DataType::complex8 ? DataType::real4 : DataType::real8;
    }
    return type;
}

constexpr int size_of(DataType type) {
    switch (type) {
    case DataType::logical1:
        return 1;
    case DataType::integer2:
        return 2;
    case DataType::real8:
    case DataType::complex8:
        return 8;
    case DataType::complex16:
        return 16;
    default:
        return 4;
    }
}

/// The entries of IBCOM#, each a word after the last. Those from `read_namelist` on are our own.
enum class IoEntry : Byte {
    read_formatted,
    write_formatted,
    formatted_item,
    formatted_array,
    formatted_end,
    read_unformatted,
    write_unformatted,
    unformatted_item,
    unformatted_array,
    unformatted_end,
    backspace,
    rewind,
    end_file,
    stop,
    pause,
    source_error,
    initialize,
    exit,
    read_namelist,
    write_namelist,
    define_file,
    find,
    realigned,
};

/// The first byte of the word that names a unit.
namespace unit_flag {
constexpr Byte variable = 0x01; ///< the rest is the address of the number
constexpr Byte direct = 0x08;   ///< register 0 holds the number of a record
constexpr Byte at_end = 0x10;   ///< an address for END= follows
constexpr Byte on_error = 0x20; ///< an address for ERR= follows
} // namespace unit_flag

/// The first byte of the word that locates a format, which is text as in an array; or else register 1 locates it.
constexpr Byte format_as_text = 1;
constexpr Byte format_in_register = 2;
/// The first byte of the word that locates an array, if register 1 does so and register 0 counts its elements.
constexpr Byte array_in_registers = 1;

/// The value of a floating-point number. A short one has zeros in its right half.
long double from_hex_float(std::uint64_t bits);
/// The nearest number of type `real4` or `real8`: zero if it is too small, and the largest if it is too large.
std::uint64_t to_hex_float(long double value, DataType type);
/// The value of digits with an optional point and exponent, such as 1.5E-3; nothing if it is out of all range.
std::optional<long double> decimal_value(std::string_view text);

/// The first `size` bytes of a doubleword.
Bytes leading_bytes(std::uint64_t bits, int size);

} // namespace glasshouse::language::fortran
