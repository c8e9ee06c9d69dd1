#include "engine/language/fortran/compiler/listing.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

/// The print positions before a card's first column.
constexpr std::size_t card_margin = 13;
constexpr std::size_t map_columns = 5;

using MapEntries = std::vector<std::pair<std::int64_t, std::string>>;

void add_map(std::vector<std::string>& lines, std::string_view title, MapEntries entries) {
    if (entries.empty()) {
        return;
    }
    std::ranges::sort(entries);
    lines.emplace_back();
    lines.push_back(fmt::format("{:30}{}", "", title));
    lines.emplace_back();
    for (std::size_t column = 0; column < map_columns; ++column) {
        lines.back() += "SYMBOL    LOCATION     ";
    }
    for (std::size_t index = 0; index < entries.size(); ++index) {
        if (index % map_columns == 0) {
            lines.emplace_back();
        }
        lines.back() += fmt::format("{:<10}{:6X}       ", entries[index].second, entries[index].first);
    }
}

std::string_view map_title(const Symbol& symbol) {
    if (symbol.role == Symbol::Role::namelist) {
        return "NAMELIST MAP";
    }
    if (symbol.equivalenced) {
        return "EQUIVALENCE DATA MAP";
    }
    return symbol.is_array() ? "ARRAY MAP" : "SCALAR MAP";
}

} // namespace

Listing::Listing(CompilerFiles& files, const Options& options, DateTime now) : files_(files), options_(options) {
    const OrdinalDate date = ordinal_date(now);
    const auto time = time_of_day(now);
    date_and_time_ = fmt::format("DATE = {:02}{:03}{:9}{:02}/{:02}/{:02}", date.year % 100, date.day, "",
                                 time.hours().count(), time.minutes().count(), time.seconds().count());
}

void Listing::begin_unit(std::string name) {
    name_ = std::move(name);
    page_ = 0;
    lines_left_ = 0;
}

void Listing::line(std::string_view text, bool spaced) {
    if (lines_left_ == 0) {
        files_.print(
            fmt::format("1FORTRAN IV G LEVEL  21{:17}{:<18}{}{:13}PAGE {:04}", "", name_, date_and_time_, "", ++page_));
        lines_left_ = options_.line_count;
        spaced = true;
    }
    lines_left_ -= spaced && lines_left_ > 1 && lines_left_ < options_.line_count ? 2 : 1;
    std::string printed(1, spaced ? '0' : ' ');
    printed += trim_right(text.substr(0, Compiler::line_length - 1));
    files_.print(printed);
}

void Listing::card(std::string_view text, std::uint32_t number, std::span<const Finding> findings) {
    if (!options_.source && findings.empty()) {
        return;
    }
    line(padded(number == 0 ? "" : fmt::format(" {:04}", number), card_margin).append(text));
    if (findings.empty()) {
        return;
    }
    std::string marks(card_margin + 80, ' ');
    for (const Finding& finding : findings) {
        marks[card_margin - 1 + std::min(finding.position.column, 80U)] = '$';
    }
    line(marks);
    unsigned count = 0;
    for (const Finding& finding : findings) {
        line(fmt::format("********  {:02})  {}", ++count, finding.text()));
    }
}

void Listing::code(const ObjectCode& object, std::size_t piece) {
    if (piece == 0) {
        line("LOCATION  STA NUM  CODE          OP    OPERAND", true);
    }
    const CodePiece& here = object.pieces[piece];
    const ByteView bytes = ByteView(object.module.text.front().bytes).subspan(here.location, here.length);
    std::string digits;
    for (const Byte byte : bytes) {
        digits += fmt::format("{:02X}", byte);
    }
    const bool begins = here.statement != 0 && (piece == 0 || object.pieces[piece - 1].statement != here.statement);
    line(fmt::format("  {:06X}  {:>7}  {:<14}{}", here.location, begins ? std::to_string(here.statement) : "", digits,
                     here.constant ? "DC    X'" + digits + "'" : disassemble(bytes)));
}

void Listing::statistics(std::uint32_t statements, std::int64_t size, std::size_t diagnostics, unsigned severity) {
    line("  *OPTIONS IN EFFECT*  " + options_.switches(), true);
    line(fmt::format("  *OPTIONS IN EFFECT*  NAME = {:<8}, LINECNT = {:8}", options_.name, options_.line_count));
    for (const std::string& word : options_.ignored) {
        line("  *OPTION IGNORED*  " + word);
    }
    line(fmt::format("  *STATISTICS*    SOURCE STATEMENTS = {:8},PROGRAM SIZE = {:8}", statements, size));
    line(diagnostics == 0 ? "  *STATISTICS*  NO DIAGNOSTICS GENERATED"
                          : fmt::format("  *STATISTICS*  {:03} DIAGNOSTICS GENERATED, HIGHEST SEVERITY CODE IS {}",
                                        diagnostics, severity));
}

std::vector<std::string> storage_map(const Unit& unit, const Layout& layout) {
    std::map<Area, MapEntries> in_common;
    std::map<std::string_view, MapEntries> local;
    for (const Symbol& symbol : unit.symbols) {
        const Area area = symbol.address.area;
        if (area > Area::label && symbol.role != Symbol::Role::procedure) {
            (area >= Area::first_outside ? in_common[area] : local[map_title(symbol)])
                .emplace_back(layout.location(symbol.address), symbol.name);
        }
    }
    for (const AddressConstant& constant : unit.code.address_constants()) {
        if (constant.target.area >= Area::first_outside) {
            const OutsideName& outside = unit.code.outside_names()[Code::outside_index(constant.target.area)];
            if (!outside.common) {
                local["SUBPROGRAMS CALLED"].emplace_back(layout.location(constant.place), outside.name);
            }
        }
    }
    for (const auto& [number, label] : unit.labels) {
        if (label.address.area != Area::none) {
            local[label.kind == StatementLabel::Kind::format ? "FORMAT STATEMENT MAP" : "STATEMENT NUMBER MAP"]
                .emplace_back(layout.location(label.address), fmt::format("{:6}", number));
        }
    }

    std::vector<std::string> lines;
    for (auto& [area, entries] : in_common) {
        const OutsideName& block = unit.code.outside_names()[Code::outside_index(area)];
        add_map(lines, fmt::format("COMMON BLOCK /{:<8}/ MAP SIZE {:6X}", block.name, block.length),
                std::move(entries));
    }
    for (const std::string_view title : {"SUBPROGRAMS CALLED", "EQUIVALENCE DATA MAP", "SCALAR MAP", "ARRAY MAP",
                                         "NAMELIST MAP", "FORMAT STATEMENT MAP", "STATEMENT NUMBER MAP"}) {
        add_map(lines, title, std::move(local[title]));
    }
    return lines;
}

} // namespace glasshouse::language::fortran
