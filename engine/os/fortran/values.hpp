#pragma once

// FORTRAN's values as they lie in storage, and as text.

#include "engine/language/fortran/run_time.hpp"

#include <string>

namespace glasshouse::os::fortran {

using language::fortran::DataType;

/// Nothing, if no type has this code.
std::optional<DataType> type_from_code(unsigned code);
std::size_t length_of(DataType type);

// A format code takes the bytes for what it expects, whatever the variable's type.
std::int32_t integer_in(ByteView bytes);
long double real_in(ByteView bytes);
void set_integer(std::span<Byte> bytes, std::int64_t value);
void set_real(std::span<Byte> bytes, long double value);

/// One of the format codes that transfer data, with the scale factor that is in force.
struct Field {
    char code = 'G';
    std::size_t width = 0;
    int places = 0;
    int scale = 0;
};

/// Exactly as wide as the field. A complex value is edited a part at a time.
std::string edit(const Field& field, DataType type, ByteView value);
/// A real number under F, E, D or G.
std::string edit_real(const Field& field, long double value);
/// In the form that NAMELIST gives a value of its type.
std::string edit_freely(DataType type, ByteView value);

struct Conversion {
    /// The first character that has no place in the field, and was taken as a zero.
    std::optional<char> illegal{};
    bool out_of_range = false;
};

/// Reads a field's characters into a variable.
Conversion convert(const Field& field, DataType type, std::string_view text, std::span<Byte> value);

} // namespace glasshouse::os::fortran
