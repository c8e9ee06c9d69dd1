#include "engine/tso/datasets/diagnostics.hpp"

#include "engine/core/text.hpp"

#include <map>

namespace glasshouse::tso::datasets {

namespace {

std::string_view columns(std::string_view line, std::size_t first, std::size_t count = std::string_view::npos) {
    return trim_right(line.substr(std::min(first, line.size()), count));
}

} // namespace

Lines whole_listing(const Lines& listing) {
    Lines lines;
    lines.reserve(listing.size());
    for (const std::string& line : listing) {
        lines.emplace_back(columns(line, 1));
    }
    return lines;
}

Lines assembler_diagnostics(const Lines& listing) {
    constexpr std::size_t statement_number = 35;
    constexpr std::size_t number_and_statement = 5 + 1 + 71;
    Lines lines;
    std::map<std::uint32_t, std::string_view> statements;
    bool diagnosing = false;
    for (const std::string& line : listing) {
        const std::string_view text = columns(line, 1);
        if (text.starts_with("  STMT  ERROR CODE")) {
            diagnosing = true;
        } else if (text.ends_with(" FLAGGED IN THIS ASSEMBLY") && text.find("STATEMENT") < statement_number) {
            lines.emplace_back(trim(text));
            diagnosing = false;
        } else if (!diagnosing) {
            if (const auto number = parse_number(trim(columns(line, statement_number, 5)))) {
                statements.try_emplace(*number, columns(line, statement_number, number_and_statement));
            }
        } else if (!line.starts_with('1') && !text.empty()) {
            if (const auto statement = statements.extract(parse_number(trim(columns(text, 0, 6))).value_or(0))) {
                lines.emplace_back(statement.mapped());
            }
            const std::string_view id = columns(text, 8, 13);
            lines.push_back(std::string(id) + ' ' + std::string(columns(text, 21)));
        }
    }
    return lines;
}

Lines fortran_diagnostics(const Lines& listing) {
    constexpr std::size_t card = 14;
    Lines lines;
    std::string_view before;
    for (const std::string& line : listing) {
        const std::string_view text = trim(columns(line, 1));
        if (text.starts_with('$') && text.find_first_not_of("$ ") == std::string_view::npos) {
            lines.emplace_back(columns(before, card));
            lines.emplace_back(columns(line, card));
        } else if (line.find("********") == 1) {
            lines.emplace_back(trim(columns(text, 8)));
        } else if (text.starts_with("*STATISTICS*") && text.find("DIAGNOSTICS GENERATED") != std::string_view::npos) {
            lines.emplace_back(trim(columns(text, 12)));
        }
        before = line.starts_with('1') ? before : std::string_view(line);
    }
    return lines;
}

Lines linkage_diagnostics(const Lines& listing) {
    Lines lines;
    for (const std::string& line : listing) {
        const std::string_view text = columns(line, 1);
        if ((text.starts_with("IEW") && !text.starts_with("IEW0000")) || text.starts_with("**MODULE")) {
            lines.emplace_back(text);
        }
    }
    return lines;
}

} // namespace glasshouse::tso::datasets
