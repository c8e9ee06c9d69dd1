#pragma once

#include "engine/language/assembler/code/expression.hpp"

namespace glasshouse::language::assembler {

enum class ConstantUse { constant, storage, literal };

/// One operand of DC, DS or DXD, or a literal.
struct Constant {
    std::uint32_t duplication = 1;
    char type = 'C';
    /// The length modifier.
    std::optional<std::uint32_t> bits;
    /// It was given in bits, so that fields need not start at bytes.
    bool packed = false;
    std::int32_t scale = 0;
    std::int32_t exponent = 0;
    std::vector<std::string_view> values;

    bool is_address() const { return std::string_view("AYSVQ").find(type) != std::string_view::npos; }
    std::uint32_t boundary() const;
    std::uint32_t bits_of(std::string_view value) const;
    std::uint32_t length_attribute() const;
    /// In bits: where it starts if what went before ends at `position`, and the size of all its copies.
    std::uint64_t start(std::uint64_t position) const;
    std::uint64_t size() const;
};

bool is_constant_type(char letter);
/// Throws Fault. The values are only set apart, not checked.
Constant read_constant(Cursor& in, Evaluator& evaluator, ConstantUse use);

/// One value of a constant that is not an address, in as many bytes as hold its field. Characters and floating-point
/// numbers lie at the left of those bytes, and the others at the right. Throws Fault.
Bytes convert_value(const Constant& constant, std::string_view value);

} // namespace glasshouse::language::assembler
