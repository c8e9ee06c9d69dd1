#include "engine/rje/statement.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::rje {

namespace {

constexpr std::size_t statement_width = 71;

std::vector<std::string> between_commas(std::string_view text) {
    std::vector<std::string> parts(text.empty() ? 0 : 1);
    bool quoted = false;
    int depth = 0;
    for (const char each : text) {
        quoted = quoted != (each == '\'');
        depth += !quoted && each == '(' ? 1 : 0;
        depth -= !quoted && each == ')' ? 1 : 0;
        if (each == ',' && !quoted && depth == 0) {
            parts.emplace_back();
        } else {
            parts.back() += each;
        }
    }
    return parts;
}

} // namespace

bool Statement::is_on(std::string_view card) {
    return card == ".." || card.starts_with(".. ");
}

std::string_view Statement::text_of(std::string_view card) {
    return trim(card.substr(2, statement_width - 2));
}

Statement Statement::of_station(std::string_view text) {
    const std::size_t blank = std::min(text.find(' '), text.size());
    return {text.substr(0, blank), trim(text.substr(blank)), false};
}

Statement Statement::central(std::string_view verb, std::string_view operands) {
    return {verb, operands, true};
}

Statement::Statement(std::string_view operation, std::string_view operands, bool central)
    : operation_(to_upper(operation)), central_(central) {
    bool quoted = false;
    for (const char each : operands) {
        quoted = quoted != (each == '\'');
        if (each == ' ' && !quoted) {
            break;
        }
        operand_text_ += quoted ? std::string(1, each) : to_upper({&each, 1});
    }
    operands_ = between_commas(operand_text_);
}

std::optional<std::string> Statement::value(std::string_view keyword) const {
    for (const std::string& each : operands_) {
        if (each.starts_with(keyword) && each.find('=') == keyword.size()) {
            return each.substr(keyword.size() + 1);
        }
    }
    return std::nullopt;
}

void Statement::reject(std::string_view operand) const {
    throw Refusal(central_ ? Msg::central_operand : Msg::invalid_operand, operation_, printable(operand.substr(0, 20)));
}

void Statement::allow_at_most(std::size_t count) const {
    if (operands_.size() > count) {
        reject(operands_[count]);
    }
}

void Statement::allow_only(std::string_view keywords) const {
    std::vector<std::string_view> unused = split(keywords, ' ');
    for (const std::string& each : operands_) {
        const std::size_t equals = each.find('=');
        if (equals == std::string::npos || std::erase(unused, each.substr(0, equals)) == 0) {
            reject(each);
        }
    }
}

std::string Statement::quoted(std::string_view operand, std::size_t longest) const {
    if (operand.size() < 3 || !operand.starts_with('\'') || !operand.ends_with('\'')) {
        reject(operand);
    }
    std::string text;
    for (std::size_t at = 1; at + 1 < operand.size(); at += operand[at] == '\'' ? 2 : 1) {
        text += operand[at];
    }
    if (text.size() > longest) {
        reject(fmt::format("OVER {} CHARACTERS", longest));
    }
    return printable(text);
}

std::vector<std::string> Statement::items(std::string_view operand) const {
    const bool listed = operand.starts_with('(');
    if (operand.size() <= (listed ? 2U : 0U) || listed != operand.ends_with(')')) {
        reject(operand.substr(0, 4));
    }
    return between_commas(listed ? operand.substr(1, operand.size() - 2) : operand);
}

} // namespace glasshouse::rje
