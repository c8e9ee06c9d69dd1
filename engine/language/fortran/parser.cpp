// The layout of cards, and the parser's entries.

#include "engine/language/fortran/parser.hpp"

#include "engine/core/text.hpp"
#include "engine/language/fortran/grammar.hpp"

namespace glasshouse::language::fortran {

namespace {

constexpr std::size_t label_columns = 5;
constexpr std::size_t last_column = 72;
constexpr std::size_t most_cards = 20;

using Cards = std::vector<const SourceLine*>;

bool has_label_field(std::string_view card) {
    return card.substr(0, label_columns).find_first_not_of(" 0123456789") == std::string_view::npos;
}

std::optional<Complaint> layout_error(const Cards& cards) {
    const SourceLine& first = *cards.front();
    if (!has_label_field(first.text)) {
        return diagnose(Fault::label_field, {first.number, 1}, first.text.substr(0, label_columns));
    }
    if (is_continuation(first.text)) {
        return diagnose(Fault::stray_continuation, {first.number, 6});
    }
    if (cards.size() > most_cards) {
        return diagnose(Fault::too_many_continuations, {cards[most_cards]->number, 6});
    }
    return std::nullopt;
}

std::optional<Label> label_of(const SourceLine& card) {
    std::string digits = card.text.substr(0, label_columns);
    std::erase(digits, ' ');
    if (digits.empty()) {
        return std::nullopt;
    }
    const auto column = static_cast<std::uint32_t>(card.text.find_first_not_of(' ') + 1);
    return Label{{card.number, column}, parse_number(digits).value()};
}

StatementText text_of(const Cards& cards) {
    StatementText text;
    for (const SourceLine* card : cards) {
        text.characters.append(padded(card->text, last_column), StatementText::first_column - 1);
        text.lines.push_back(card->number);
    }
    return text;
}

ParsedStatement read_statement(const Cards& cards, Level level, Reading reading) {
    ParsedStatement parsed{{{cards.front()->number, StatementText::first_column}, {}, {}}, {}};
    if (auto error = layout_error(cards)) {
        parsed.complaints.push_back(std::move(*error));
        return parsed;
    }
    const auto label = label_of(*cards.front());
    if (label && label->number == 0) {
        parsed.complaints.push_back(diagnose(Fault::label_range, label->position, "0"));
    }
    const StatementText text = text_of(cards);
    Scanner in(text, level, reading);
    parsed.statement.position = in.position();
    parsed.statement.label = label;
    try {
        parsed.statement.action = statement(in);
        in.expect_end();
        if (!label && std::holds_alternative<Format>(parsed.statement.action)) {
            in.report(Fault::unnumbered_format, parsed.statement.position);
        }
    } catch (const StatementAbandoned&) {
        // The scanner holds the reason.
    }
    parsed.complaints.insert(parsed.complaints.end(), in.complaints().begin(), in.complaints().end());
    return parsed;
}

void add_statement(Program& program, const Cards& cards, Level level) {
    ParsedStatement parsed = read_statement(cards, level, Reading::strict);
    for (Complaint& complaint : parsed.complaints) {
        program.diagnostics.push_back(std::move(complaint.diagnostic));
    }
    if (parsed.complaints.empty()) {
        program.statements.push_back(std::move(parsed.statement));
    }
}

} // namespace

bool is_comment(std::string_view card) {
    return card.starts_with('C') || card.starts_with('c') || card.find_first_not_of(' ') >= last_column;
}

bool is_continuation(std::string_view card) {
    return card.size() > label_columns && card[label_columns] != ' ' && card[label_columns] != '0' &&
           has_label_field(card);
}

Program parse(SourceLines lines, Level level) {
    Program program;
    Cards cards;
    for (const SourceLine& line : lines) {
        if (is_comment(line.text)) {
            continue;
        }
        if (!cards.empty() && !is_continuation(line.text)) {
            add_statement(program, cards, level);
            cards.clear();
        }
        cards.push_back(&line);
    }
    if (!cards.empty()) {
        add_statement(program, cards, level);
    }
    return program;
}

ParsedStatement parse_leniently(const Cards& cards) {
    return read_statement(cards, Level::g, Reading::lenient);
}

Diagnostics check(SourceLines lines, Level level) {
    return parse(lines, level).diagnostics;
}

} // namespace glasshouse::language::fortran
