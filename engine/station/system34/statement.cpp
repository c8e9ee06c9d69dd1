#include "engine/station/system34/statement.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::station::system34 {

Statement::Statement(std::string_view text) {
    const std::string capitals = to_upper(text);
    std::vector<std::string_view> fields = split(capitals, ' ');
    std::erase(fields, std::string_view());
    verb_ = fields.empty() ? "" : fields[0];
    if (fields.size() < 2) {
        return;
    }
    for (const std::string_view parameter : split(fields[1], ',')) {
        const std::size_t hyphen = parameter.find('-');
        if (hyphen == std::string_view::npos) {
            words_.emplace_back(parameter);
        } else if (!keywords_.emplace(parameter.substr(0, hyphen), parameter.substr(hyphen + 1)).second) {
            reject(parameter.substr(0, hyphen), "IS GIVEN TWICE");
        }
    }
}

std::string Statement::word(std::size_t index) const {
    return index < words_.size() ? words_[index] : std::string();
}

void Statement::allow(std::size_t words, std::string_view keywords) const {
    if (words_.size() > words) {
        reject(words_[words].empty() ? "COMMA" : words_[words], "IS NOT EXPECTED");
    }
    for (const auto& [keyword, given] : keywords_) {
        if (keyword.empty() || std::ranges::count(split(keywords, ' '), keyword) == 0) {
            reject(keyword, "IS NOT A KEYWORD");
        }
    }
}

std::optional<std::string> Statement::value(std::string_view keyword) const {
    const auto found = keywords_.find(keyword);
    return found == keywords_.end() ? std::nullopt : std::optional(found->second);
}

std::string Statement::choice(std::string_view keyword, std::string_view choices) const {
    const std::vector<std::string_view> all = split(choices, ' ');
    std::string chosen = value(keyword).value_or(std::string(all.front()));
    if (std::ranges::count(all, chosen) == 0) {
        reject(keyword, fmt::format("MUST BE ONE OF {}", choices));
    }
    return chosen;
}

std::optional<unsigned> Statement::number(std::string_view keyword, unsigned least, unsigned greatest) const {
    const std::optional<std::string> given = value(keyword);
    const std::optional<unsigned> number = given ? parse_number(*given) : std::nullopt;
    if (given && (!number || *number < least || *number > greatest)) {
        reject(keyword, fmt::format("MUST BE FROM {} TO {}", least, greatest));
    }
    return number;
}

std::string Statement::label(std::string_view keyword) const {
    std::string given = value(keyword).value_or(word(0));
    if (!is_name(given)) {
        reject(keyword, "MUST BE 1 TO 8 LETTERS AND DIGITS, THE FIRST A LETTER");
    }
    return given;
}

void Statement::reject(std::string_view parameter, std::string_view cause) const {
    throw Refusal(printable(fmt::format("{}: {} {}", verb_.substr(0, 8), parameter.substr(0, 20), cause)));
}

} // namespace glasshouse::station::system34
