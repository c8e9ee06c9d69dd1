#pragma once

// What a language translator hands to the linkage editor, and its form on cards.

#include "engine/core/bytes.hpp"

#include <optional>
#include <string>

namespace glasshouse::language::object {

/// Counts from 1, through the symbols that are not labels.
enum class EsdId : std::uint16_t {};

/// The type codes of the external symbol dictionary: SD, LD, ER, PC, CM, PR and WX.
enum class SymbolKind : Byte {
    section = 0,
    label = 1,
    external = 2,
    private_code = 4,
    common = 5,
    pseudo_register = 6,
    weak_external = 10,
};

struct Symbol {
    std::string name;
    SymbolKind kind = SymbolKind::section;
    EsdId id{}; ///< for a label, that of its section
    std::uint32_t address = 0;
    std::uint32_t length = 0;
    Byte alignment = 0; ///< of a pseudo register: 0, 1, 3 or 7

    bool operator==(const Symbol&) const = default;
};

struct Text {
    EsdId section{};
    std::uint32_t address = 0;
    Bytes bytes;

    bool operator==(const Text&) const = default;
};

enum class ConstantKind : Byte { address, branch, pseudo_register, cumulative_length };

/// An address constant. It holds its target's assembled address, which for an external symbol or common is 0.
struct Relocation {
    EsdId target{};
    EsdId section{};
    std::uint32_t address = 0;
    Byte length = 4;
    ConstantKind kind = ConstantKind::address;
    bool negative = false;

    bool operator==(const Relocation&) const = default;
};

/// The operand of END: a name, or else a place.
struct EntryPoint {
    std::string name{};
    EsdId section{};
    std::uint32_t address = 0;

    bool operator==(const EntryPoint&) const = default;
};

struct Module {
    /// Those that are not labels come in the order of their identifiers.
    std::vector<Symbol> symbols;
    std::vector<Text> text;
    std::vector<Relocation> relocations;
    std::optional<EntryPoint> entry;

    bool operator==(const Module&) const = default;
};

/// ESD, TXT, RLD and END cards of 80 bytes. Columns 73 to 80 hold up to four characters of `deck_name` and a count.
std::vector<Bytes> punch(const Module& module, std::string_view deck_name = {});

} // namespace glasshouse::language::object
