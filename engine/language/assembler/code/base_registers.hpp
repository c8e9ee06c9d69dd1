#pragma once

#include "engine/language/assembler/code/expression.hpp"

namespace glasshouse::language::assembler {

/// The operand of an instruction that names storage, or an S-type constant.
struct StorageOperand {
    /// What the parentheses may hold before a base register.
    enum class Extra { none, index, length, short_length };

    Value address;
    bool implicit = false;
    /// The base register and the displacement.
    std::uint16_t field = 0;
    /// The index register, or the length less one.
    Byte extra = 0;
};

/// What USING has promised. Calls throw Fault.
class BaseRegisters {
public:
    void use(Cursor& in, Evaluator& evaluator);
    void drop(Cursor& in, Evaluator& evaluator);
    StorageOperand read_operand(Cursor& in, Evaluator& evaluator, StorageOperand::Extra extra) const;

private:
    std::uint16_t resolve(const Value& address, const char* near) const;

    std::array<std::optional<Value>, 16> contents_;
};

} // namespace glasshouse::language::assembler
