#include "engine/tso/clist/words.hpp"

#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::tso::clist {

namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool is_name_character(char c) {
    return is_letter(c) || is_digit(c) || (c >= 'a' && c <= 'z') || c == '_';
}

/// Takes a value off the front of the text, which begins with a quote.
std::string take_quoted(std::string_view& text) {
    std::string value;
    std::size_t at = 1;
    for (; at < text.size(); ++at) {
        if (text[at] == '\'' && (++at == text.size() || text[at] != '\'')) {
            break;
        }
        value += text[at];
    }
    text.remove_prefix(at);
    return value;
}

std::string take_plain(std::string_view& text) {
    std::size_t at = 0;
    while (at < text.size() && text[at] != ' ' && text[at] != '\t' && text[at] != ',') {
        at = std::min((text[at] == '(' ? closing_parenthesis(text, at) : at) + 1, text.size());
    }
    std::string value(text.substr(0, at));
    text.remove_prefix(at);
    return value;
}

} // namespace

std::size_t name_length(std::string_view text) {
    if (text.empty() || is_digit(text.front())) {
        return 0;
    }
    return static_cast<std::size_t>(std::ranges::find_if_not(text, is_name_character) - text.begin());
}

bool is_variable_name(std::string_view text) {
    return !text.empty() && text.size() <= longest_name && name_length(text) == text.size();
}

std::string_view trim_left(std::string_view text) {
    return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

std::size_t closing_parenthesis(std::string_view text, std::size_t open) {
    std::size_t depth = 0;
    for (std::size_t at = open; at < text.size(); ++at) {
        depth += text[at] == '(' ? 1 : 0;
        if (text[at] == ')' && --depth == 0) {
            return at;
        }
    }
    return text.size();
}

std::size_t find_keyword(std::string_view text, std::string_view keyword) {
    const std::string capitals = to_upper(text);
    const auto parts = [](char c) { return c == ' ' || c == '\t' || c == '(' || c == ')'; };
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::size_t end = at + keyword.size();
        if (text[at] == '(') {
            at = closing_parenthesis(text, at);
        } else if ((at == 0 || parts(text[at - 1])) && capitals.compare(at, keyword.size(), keyword) == 0 &&
                   (end == text.size() || parts(text[end]))) {
            return at;
        }
    }
    return nowhere;
}

std::vector<std::string> split_values(std::string_view text) {
    std::vector<std::string> values;
    for (text = trim_left(text); !text.empty();) {
        values.push_back(text.front() == '\'' ? take_quoted(text) : take_plain(text));
        text = trim_left(text);
        text = trim_left(text.substr(text.starts_with(',') ? 1 : 0));
    }
    return values;
}

Keyword::Keyword(std::string_view text) : name(to_upper(text.substr(0, text.find('(')))) {
    if (const std::size_t open = text.find('('); open != nowhere) {
        has_value = true;
        value = text.substr(open + 1, closing_parenthesis(text, open) - open - 1);
    }
}

} // namespace glasshouse::tso::clist
