#include "engine/language/assembler/code/program.hpp"

namespace glasshouse::language::assembler {

Value Program::relocated(Value value) const {
    std::int64_t number = value.number;
    for (const std::int16_t term : value.terms) {
        if (term != 0) {
            const std::int64_t origin = section(static_cast<SectionId>(std::abs(term))).origin;
            number += term > 0 ? origin : -origin;
        }
    }
    value.number = static_cast<std::int32_t>(number);
    return value;
}

Symbol& Program::symbol(std::string_view name) {
    const auto [place, fresh] = symbols.try_emplace(name);
    if (fresh) {
        symbol_order.emplace_back(name, &place->second);
    }
    return place->second;
}

} // namespace glasshouse::language::assembler
