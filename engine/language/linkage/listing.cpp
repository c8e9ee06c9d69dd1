#include "engine/language/linkage/listing.hpp"

#include "engine/core/resources.hpp"

#include <fmt/core.h>
#include <set>

namespace glasshouse::language::linkage {

namespace {

using object::Symbol;

std::string shown_name(const Symbol& symbol) {
    if (!symbol.name.empty()) {
        return symbol.name;
    }
    return symbol.kind == object::SymbolKind::common ? "$BLANKCOM" : "$PRIVATE";
}

void add_sections(const LoadModule& module, std::uint32_t origin, std::vector<std::string>& lines) {
    unsigned labels = 0;
    for (const Symbol& symbol : module.symbols) {
        switch (symbol.kind) {
        case object::SymbolKind::label:
            if (labels++ % 4 == 0) {
                lines.emplace_back(37, ' ');
            }
            lines.back() += fmt::format("{:8}  {:6X}      ", symbol.name, origin + symbol.address);
            break;
        case object::SymbolKind::pseudo_register:
            lines.push_back(
                fmt::format("   {:9} {:6X}  {:6X}   PSEUDO REGISTER", symbol.name, symbol.address, symbol.length));
            break;
        case object::SymbolKind::external:
        case object::SymbolKind::weak_external:
            break;
        default:
            labels = 0;
            lines.push_back(
                fmt::format("   {:9} {:6X}  {:6X}", shown_name(symbol), origin + symbol.address, symbol.length));
        }
    }
}

void add_references(const LoadModule& module, std::vector<std::string>& lines) {
    lines.emplace_back("0  LOCATION  REFERS TO SYMBOL  IN CONTROL SECTION");
    for (const object::Relocation& item : module.relocations) {
        const Symbol* const target = module.symbol(item.target);
        if (target == nullptr || item.kind > object::ConstantKind::branch || target->id == item.section) {
            continue;
        }
        const char* const missing = target->kind == object::SymbolKind::external ? "$UNRESOLVED" : "$UNRESOLVED(W)";
        lines.push_back(fmt::format("   {:6X}        {:9}         {}", item.address, shown_name(*target),
                                    module.moves(item) ? shown_name(*module.symbol(target->id)) : missing));
    }
}

} // namespace

std::vector<std::string> map_lines(const Linked& linked, std::uint32_t origin, bool cross_reference) {
    std::string columns = "    NAME     ORIGIN  LENGTH           ";
    for (int column = 0; column < 4; ++column) {
        columns += "NAME   LOCATION       ";
    }
    std::vector<std::string> lines{
        fmt::format("-{:50}{}", "", cross_reference ? "CROSS REFERENCE TABLE" : "MODULE MAP"),
        "0  CONTROL SECTION                   ENTRY", columns};
    add_sections(linked.module, origin, lines);
    if (cross_reference) {
        add_references(linked.module, lines);
    }
    lines.push_back(fmt::format("0 ENTRY ADDRESS   {:6X}", origin + linked.entry));
    lines.push_back(fmt::format("  TOTAL LENGTH    {:6X}", linked.module.length));
    return lines;
}

std::vector<std::string> problem_lines(std::span<const Problem> problems) {
    std::vector<std::string> lines;
    std::set<std::string, std::less<>> numbers;
    for (const Problem& problem : problems) {
        const std::string number = fmt::format("IEW{:04}", static_cast<unsigned>(problem.complaint));
        lines.push_back(fmt::format(" {}  {}", number, problem.subject));
        numbers.insert(number);
    }
    if (!problems.empty()) {
        lines.push_back(fmt::format("0{:45}DIAGNOSTIC MESSAGE DIRECTORY", ""));
        for (const auto& row : resource_table("language/linkage-messages.tsv")) {
            if (numbers.contains(row[0])) {
                lines.push_back(fmt::format("0{} {}", row[0], row[1]));
            }
        }
    }
    return lines;
}

} // namespace glasshouse::language::linkage
