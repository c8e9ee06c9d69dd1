#include "engine/os/utilities/control_statement.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr std::size_t control_columns = 71;
constexpr std::size_t resume_column = 15;
constexpr std::size_t most_continuations = 255;

std::string_view take_field(std::string_view& text) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(text.find_first_not_of(' ', word.size()), text.size()));
    return word;
}

bool has_keyword(std::string_view text) {
    return text.substr(0, text.find(' ')).find('=') != std::string_view::npos;
}

bool marked_continued(std::string_view card) {
    return card.size() > control_columns && card[control_columns] != ' ';
}

/// Adds operands up to a blank outside apostrophes, and says whether they ran to the end of the card.
bool add_operands(std::string_view text, std::string& operands) {
    bool quoted = std::ranges::count(operands, '\'') % 2 != 0;
    for (const char c : text) {
        if (c == ' ' && !quoted) {
            return false;
        }
        quoted = quoted != (c == '\'');
        operands += c;
    }
    return !text.empty();
}

} // namespace

ControlStatement take_statement(std::span<const std::string>& cards, std::string_view prefix) {
    ControlStatement statement;
    std::size_t count = 1;
    const std::string first = padded(cards.front(), control_columns);
    if (std::string_view rest = std::string_view(first).substr(prefix.size()); !rest.starts_with('*')) {
        // An operation that starts where the name belongs is taken for what it is.
        const std::string_view name = take_field(rest);
        statement.operation = rest.empty() || has_keyword(rest) ? name : take_field(rest);
        bool cut = add_operands(rest, statement.operand_field);
        for (bool more = statement.operand_field.ends_with(','); more || marked_continued(cards[count - 1]); ++count) {
            if (count == cards.size() || count > most_continuations || !cards[count].starts_with(prefix) ||
                padded(cards[count], control_columns)[prefix.size()] != ' ') {
                statement.unfinished = more;
                break;
            }
            const std::string columns = padded(cards[count], control_columns);
            const std::size_t start = std::min(columns.find_first_not_of(' ', prefix.size()), control_columns);
            if (more || cut) {
                cut = add_operands(std::string_view(columns).substr(more ? start : resume_column),
                                   statement.operand_field);
            } else if (start < resume_column) {
                break;
            }
            more = statement.operand_field.ends_with(',');
        }
    }
    statement.cards = cards.first(count);
    cards = cards.subspan(count);
    return statement;
}

ControlOperands::ControlOperands(const ControlStatement& statement, std::string_view allowed) {
    if (statement.unfinished) {
        throw jcl::JclError("IEF621I EXPECTED CONTINUATION NOT RECEIVED");
    }
    operands_ = jcl::parse_operands(statement.operand_field);
    for (const jcl::Operand& operand : operands_) {
        const std::string& word = operand.keyword.empty() ? operand.source : operand.keyword;
        if (word.empty() || std::ranges::count(split(allowed, ' '), word) == 0) {
            throw jcl::JclError("IEF630I UNIDENTIFIED KEYWORD " + word);
        }
    }
}

const jcl::Operand* ControlOperands::find(std::string_view word) const {
    const auto found = std::ranges::find_if(operands_, [word](const jcl::Operand& operand) {
        return (operand.keyword.empty() ? operand.source : operand.keyword) == word;
    });
    return found == operands_.end() ? nullptr : &*found;
}

const jcl::Operand& ControlOperands::get(std::string_view keyword) const {
    const jcl::Operand* const operand = find(keyword);
    if (operand == nullptr || operand->keyword.empty()) {
        throw jcl::JclError(fmt::format("IEF646I {}= IS MISSING", keyword));
    }
    return *operand;
}

std::optional<unsigned> ControlOperands::number(std::string_view keyword, unsigned least, unsigned most) const {
    return has(keyword) ? std::optional(jcl::number_in(get(keyword), keyword, least, most)) : std::nullopt;
}

std::string ControlOperands::choice(std::string_view keyword, std::initializer_list<std::string_view> words) const {
    if (!has(keyword)) {
        return {};
    }
    jcl::choice_in(get(keyword), keyword, words);
    return get(keyword).source;
}

std::string ControlOperands::member(std::string_view keyword) const {
    if (!has(keyword)) {
        return {};
    }
    jcl::limit_positionals(get(keyword), keyword, 1);
    return member_name_in(get(keyword).item(0), keyword);
}

std::string member_name_in(const jcl::Operand& operand, std::string_view field) {
    if (operand.text.empty() || !is_name("A" + operand.text, 9)) {
        jcl::reject(fmt::format("IEF632I {} IS NOT A NAME OF 1 TO 8 LETTERS AND DIGITS", operand.source), field);
    }
    return operand.text;
}

std::string renumbered(std::string_view heading, const jcl::JclError& error) {
    const std::string_view message = error.what();
    return fmt::format("{} -{}", heading, message.substr(message.find(' ')));
}

} // namespace glasshouse::os
