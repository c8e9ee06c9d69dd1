#pragma once

// What the first pass learns and the second uses.

#include "engine/language/assembler/diagnostics.hpp"
#include "engine/language/assembler/statement.hpp"
#include "engine/language/object/module.hpp"

namespace glasshouse::language::assembler {

/// Counts from 1, through everything that a value can be relative to.
enum class SectionId : std::int16_t { none = 0 };

constexpr std::uint32_t address_limit = 1U << 24U;

constexpr std::uint64_t aligned(std::uint64_t value, std::uint64_t boundary) {
    return (value + boundary - 1) / boundary * boundary;
}

struct Location {
    SectionId section = SectionId::none;
    std::uint32_t offset = 0;
};

/// The value of an expression. In the first pass every section's origin is taken as zero.
struct Value {
    std::int32_t number = 0;
    std::uint32_t length = 1;
    /// The sections of its unpaired relocatable terms, negated for those that are subtracted; then zeros.
    std::array<std::int16_t, 6> terms{};

    static Value at(Location location, std::uint32_t length) {
        return {static_cast<std::int32_t>(location.offset), length, {static_cast<std::int16_t>(location.section)}};
    }
    bool absolute() const { return terms[0] == 0; }
    bool complex() const { return terms[0] < 0 || terms[1] != 0; }
    /// Unless it is complex.
    SectionId section() const { return SectionId{terms[0]}; }
};

enum class SectionKind { control, dummy, common, external, weak_external, external_dummy };

struct Section {
    std::string_view name;
    SectionKind kind = SectionKind::control;
    StatementNumber statement = 0;
    std::uint32_t counter = 0;
    std::uint32_t length = 0;
    std::uint32_t origin = 0;
    std::uint32_t boundary = 8;
    /// A Q-type constant names it.
    bool pseudo_register = false;
    object::EsdId esd{};
};

struct Symbol {
    Value value;
    StatementNumber definition = 0;
    std::vector<StatementNumber> references;

    bool defined() const { return definition != 0; }
};

struct Literal {
    std::string_view text; ///< with its equal sign
    std::uint32_t size = 0;
    std::uint32_t length = 1;
    Location user; ///< what an asterisk in it means
    Location location{};
};

/// A statement with its place in the program.
struct PlacedStatement : Statement {
    Location location{};
    /// Bytes of zero before it, for alignment.
    std::uint8_t padding = 0;
    std::uint32_t size = 0;
    /// The first pass could make nothing of it.
    bool failed = false;
    std::array<const Literal*, 2> literals{};
};

struct Program {
    TextStore store;
    std::deque<PlacedStatement> statements;
    std::vector<Section> sections;
    std::unordered_map<std::string_view, Symbol> symbols;
    /// In the order that they were met.
    std::vector<std::pair<std::string_view, Symbol*>> symbol_order;
    std::deque<Literal> literals;
    /// The external symbols, whether of EXTRN or of V-type constants.
    std::unordered_map<std::string_view, SectionId> externals;
    std::vector<std::pair<std::string_view, StatementNumber>> entries;
    std::string_view deck_name;
    Diagnostics diagnostics;

    Section& section(SectionId id) { return sections[static_cast<std::size_t>(id) - 1]; }
    const Section& section(SectionId id) const { return sections[static_cast<std::size_t>(id) - 1]; }
    std::uint32_t address(Location location) const {
        return location.section == SectionId::none ? 0 : section(location.section).origin + location.offset;
    }
    /// With the origins of its sections added.
    Value relocated(Value value) const;
    /// Enters it, undefined, if it is new.
    Symbol& symbol(std::string_view name);
    StatementNumber latest() const { return static_cast<StatementNumber>(statements.size()); }
    /// Against the latest statement.
    void report(const Fault& fault, std::string_view operand = {}) { diagnostics.report(latest(), fault, operand); }
};

} // namespace glasshouse::language::assembler
