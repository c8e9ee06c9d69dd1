#pragma once

#include "engine/language/assembler/code/program.hpp"
#include "engine/language/assembler/macro/editor.hpp"

namespace glasshouse::language::assembler {

struct Attributes {
    char type = 'U';
    std::optional<std::int32_t> length{};
    std::optional<std::int32_t> scaling{};
    std::optional<std::int32_t> integer{};
};

/// What conditional assembly can learn of a symbol from the open code, before or after the statement at hand.
class AttributeFinder {
public:
    AttributeFinder(const Source& source, Program& program) : source_(source), program_(program) {}

    /// Of a symbol, or of whatever else a macro instruction's operand holds.
    Attributes of(std::string_view operand) const;

private:
    Attributes of_definition(const SourceStatement& statement) const;
    Attributes of_constant(std::string_view operand) const;

    const Source& source_;
    Program& program_;
};

} // namespace glasshouse::language::assembler
