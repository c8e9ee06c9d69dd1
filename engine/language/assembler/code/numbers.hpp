#pragma once

// Exact conversion of decimal numbers, rounded at the last place kept. Both calls throw Fault.

#include "engine/core/bytes.hpp"

#include <string_view>

namespace glasshouse::language::assembler {

/// In two's complement, at the right of as many bytes as hold `bits`.
Bytes fixed_point(std::string_view number, std::uint32_t bits, std::int32_t scale, std::int32_t exponent);
/// In hexadecimal floating point, at the left. More than 64 bits take the two-part extended form.
Bytes floating_point(std::string_view number, std::uint32_t bits, std::int32_t scale, std::int32_t exponent);

} // namespace glasshouse::language::assembler
