#include "engine/os/jcl/statement.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::os::jcl {

namespace {

constexpr std::size_t statement_columns = 71;
constexpr std::size_t last_resume_column = 15;

std::string take_word(std::string_view& text) {
    const std::size_t end = std::min(text.find(' '), text.size());
    std::string word = to_upper(text.substr(0, end));
    text.remove_prefix(std::min(text.find_first_not_of(' ', end), text.size()));
    return word;
}

/// The operand field ends at the first blank outside apostrophes.
void take_operands(std::string_view text, bool quoted, std::string_view card, CardFields& fields) {
    for (std::size_t at = 0; at < text.size() && (quoted || text[at] != ' '); ++at) {
        quoted = quoted != (text[at] == '\'');
        fields.operands += quoted ? std::string(1, text[at]) : to_upper(text.substr(at, 1));
    }
    if (quoted) {
        fields.continuation = Continuation::quoted_text;
    } else if (fields.operands.ends_with(',')) {
        fields.continuation = Continuation::operands;
    } else if (card.size() > statement_columns && card[statement_columns] != ' ') {
        fields.continuation = Continuation::comment;
    }
}

} // namespace

bool is_comment_card(std::string_view card) {
    return card.starts_with("//*");
}

bool is_null_card(std::string_view card) {
    return trim_right(card.substr(0, statement_columns + 1)) == "//";
}

bool is_lower_case_card(std::string_view card) {
    card = card.substr(0, statement_columns);
    return std::ranges::none_of(card, [](char each) { return each >= 'A' && each <= 'Z'; }) && to_upper(card) != card;
}

bool is_command(std::string_view name, std::string_view operation) {
    constexpr std::string_view verbs =
        "CANCEL C DISPLAY D HOLD H MODIFY F MONITOR MN MOUNT M RELEASE A REPLY R RESET E "
        "START S STOP P UNLOAD U VARY V";
    return name.empty() && std::ranges::count(split(verbs, ' '), operation) > 0;
}

bool starts_in_stream_data(std::string_view operands) {
    const std::string_view first = operands.substr(0, operands.find(','));
    return first == "*" || first == "DATA";
}

CardFields first_card_fields(std::string_view card, std::size_t name_column) {
    const std::string columns = padded(card, statement_columns);
    std::string_view rest = std::string_view(columns).substr(name_column);
    CardFields fields;
    fields.name = take_word(rest);
    fields.operation = take_word(rest);
    take_operands(fields.operation == "PEND" ? "" : rest, false, card, fields);
    return fields;
}

std::optional<CardFields> continuation_fields(std::string_view card, Continuation expected, std::size_t name_column) {
    const std::string columns = padded(card, statement_columns);
    const std::size_t start = columns.find_first_not_of(' ', name_column);
    if (expected == Continuation::none || !card.starts_with(std::string(name_column, '/')) || start == name_column ||
        start == std::string::npos) {
        return std::nullopt;
    }
    CardFields fields;
    if (expected == Continuation::comment) {
        take_operands({}, false, card, fields);
    } else if (expected == Continuation::quoted_text && start >= last_resume_column) {
        take_operands(std::string_view(columns).substr(last_resume_column), true, card, fields);
    } else if (expected == Continuation::operands && start <= last_resume_column) {
        take_operands(std::string_view(columns).substr(start), false, card, fields);
    } else {
        return std::nullopt;
    }
    return fields;
}

std::vector<Statement> join_statements(std::span<const std::string> cards, std::size_t name_column) {
    std::vector<Statement> statements;
    for (std::size_t first = 0; first < cards.size(); first += statements.back().cards.size()) {
        if (name_column > 0 && is_comment_card(cards[first])) {
            statements.push_back({cards.subspan(first, 1), true});
            continue;
        }
        CardFields whole = first_card_fields(cards[first], name_column);
        std::size_t end = first + 1;
        for (; whole.continuation != Continuation::none && end < cards.size(); ++end) {
            if (const auto more = continuation_fields(cards[end], whole.continuation, name_column)) {
                whole.operands += more->operands;
                whole.continuation = more->continuation;
            } else if (!is_comment_card(cards[end])) {
                break;
            }
        }
        if (name_column > 0 && is_lower_case_card(cards[first])) {
            whole.operands = to_upper(whole.operands);
        }
        statements.push_back({cards.subspan(first, end - first), false, whole.name, whole.operation, whole.operands,
                              whole.continuation != Continuation::none});
    }
    return statements;
}

} // namespace glasshouse::os::jcl
