#pragma once

// Taking a statement's text apart.

#include <string>
#include <string_view>
#include <vector>

namespace glasshouse::tso::clist {

constexpr std::size_t longest_name = 252;
constexpr std::size_t longest_text = 32'768;
/// Of parentheses, of functions and of groups.
constexpr std::size_t deepest_nesting = 64;

/// The length of the name of a variable or label with which the text begins; zero if there is none.
std::size_t name_length(std::string_view text);
bool is_variable_name(std::string_view text);
std::string_view trim_left(std::string_view text);

/// The place of the parenthesis that closes the one at `open`, or else the end of the text.
std::size_t closing_parenthesis(std::string_view text, std::size_t open);
/// The place of a keyword that stands alone, outside parentheses and in either case; npos if there is none.
std::size_t find_keyword(std::string_view text, std::string_view keyword);

/// Values parted by blanks or commas. Quotes are taken off, parentheses stay, and two commas hold an empty value.
std::vector<std::string> split_values(std::string_view text);

/// NAME or NAME(value).
struct Keyword {
    explicit Keyword(std::string_view text);

    std::string name;
    bool has_value = false;
    std::string value;
};

} // namespace glasshouse::tso::clist
