#include "engine/language/assembler/listing/tables.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::assembler {

void begin_external_symbols(Pages& pages) {
    pages.begin_part("EXTERNAL SYMBOL DICTIONARY", "SYMBOL   TYPE ID  ADDR  LENGTH LD ID");
}

void list_external_symbol(Pages& pages, const object::Symbol& symbol) {
    using enum object::SymbolKind;
    const auto id = static_cast<unsigned>(symbol.id);
    if (symbol.kind == label) {
        pages.print(fmt::format("{:8}  LD     {:06X}         {:02X}", symbol.name, symbol.address, id));
    } else if (symbol.kind == external || symbol.kind == weak_external) {
        pages.print(fmt::format("{:8}  {}  {:02X}", symbol.name, symbol.kind == external ? "ER" : "WX", id));
    } else {
        const std::string_view control = symbol.kind == section ? "SD" : "PC";
        const std::string_view type = symbol.kind == common ? "CM" : control;
        const bool dummy = symbol.kind == pseudo_register;
        pages.print(fmt::format("{:8}  {}  {:02X} {:06X} {:06X}", symbol.name, dummy ? "XD" : type, id,
                                dummy ? symbol.alignment : symbol.address, symbol.length));
    }
}

void begin_relocations(Pages& pages) {
    pages.begin_part("RELOCATION DICTIONARY", " POS.ID   REL.ID   FLAGS   ADDRESS");
}

void list_relocation(Pages& pages, const object::Relocation& relocation) {
    const unsigned flags =
        static_cast<unsigned>(relocation.kind) << 4U | (relocation.length - 1U) << 2U | (relocation.negative ? 2U : 0U);
    pages.print(fmt::format("   {:02X}       {:02X}      {:02X}     {:06X}", static_cast<unsigned>(relocation.section),
                            static_cast<unsigned>(relocation.target), flags, relocation.address));
}

void begin_cross_reference(Pages& pages) {
    pages.begin_part("CROSS-REFERENCE", "SYMBOL    LEN  VALUE  DEFN    REFERENCES");
}

void list_references(Pages& pages, const Program& program, std::string_view name, Symbol& symbol) {
    const auto value = static_cast<std::uint32_t>(program.relocated(symbol.value).number) % address_limit;
    std::string line =
        symbol.defined() ? fmt::format("{:8} {:05} {:06X} {:05} ", name, symbol.value.length, value, symbol.definition)
                         : fmt::format("{:8} ****UNDEFINED****  ", name);
    const std::size_t indent = line.size();
    std::ranges::sort(symbol.references);
    StatementNumber last = 0;
    for (const StatementNumber reference : symbol.references) {
        if (std::exchange(last, reference) == reference) {
            continue;
        }
        if (line.size() + 7 > Pages::width) {
            pages.print(line);
            line.assign(indent, ' ');
        }
        line += fmt::format("  {:04}", reference);
    }
    pages.print(line);
}

void begin_diagnostics(Pages& pages) {
    pages.begin_part("DIAGNOSTICS", "  STMT  ERROR CODE   MESSAGE");
}

void list_diagnostic(Pages& pages, const Diagnostic& diagnostic) {
    constexpr std::size_t room = Pages::width - 21;
    const std::string number = diagnostic.statement == 0 ? "" : std::to_string(diagnostic.statement);
    pages.print(fmt::format("{:>6}  {:13}{}", number, diagnostic.id, diagnostic.text.substr(0, room)));
    if (diagnostic.text.size() > room) {
        pages.print(fmt::format("{:21}{}", "", diagnostic.text.substr(room)));
    }
}

void list_summary(Pages& pages, const Diagnostics& diagnostics, std::size_t input_cards, std::size_t library_cards,
                  std::string_view options) {
    pages.space(1);
    const std::size_t flagged = diagnostics.statements_flagged();
    pages.print(flagged == 0
                    ? "NO STATEMENTS FLAGGED IN THIS ASSEMBLY"
                    : fmt::format("{:5} STATEMENT{} FLAGGED IN THIS ASSEMBLY", flagged, flagged == 1 ? "" : "S"));
    if (diagnostics.severity() > 0) {
        pages.print(fmt::format("{:5} WAS HIGHEST SEVERITY CODE", diagnostics.severity()));
    }
    const std::string library = library_cards == 0 ? "" : fmt::format("SOURCE RECORDS (SYSLIB) = {:5}", library_cards);
    pages.print(fmt::format("*STATISTICS*    SOURCE RECORDS (SYSIN) = {:5}    {}", input_cards, library));
    pages.print(fmt::format("*OPTIONS IN EFFECT*   {}", options));
    pages.print(fmt::format("{:5} PRINTED LINES", pages.lines_printed() + 1));
}

} // namespace glasshouse::language::assembler
