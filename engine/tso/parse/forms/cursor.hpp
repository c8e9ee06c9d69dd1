#pragma once

#include "engine/tso/parse/forms/found.hpp"

namespace glasshouse::tso::parsing {

/// A place in one line of operands.
class Cursor {
public:
    Cursor(std::string_view text, std::size_t line, std::size_t at) : text_(text), line_(line), at_(at) {}

    std::string_view text() const { return text_; }
    std::size_t line() const { return line_; }
    std::size_t at() const { return at_; }
    void move_to(std::size_t at) { at_ = std::min(at, text_.size()); }
    void advance(std::size_t count = 1) { move_to(at_ + count); }
    bool at_line_end() const { return at_ == text_.size(); }
    /// At the end of the line, or a semicolon.
    bool at_end() const { return at_line_end() || peek() == ';' || peek() == '\x85'; }
    bool at_separator() const;
    /// At a separator or the end.
    bool at_break() const { return at_end() || at_separator(); }
    /// In capitals; zero past the end.
    char peek(std::size_t ahead = 0) const;
    bool take(char wanted);
    void skip_separators();

    /// From `start` to here.
    Piece since(std::size_t start, bool keep_case = false) const;
    Piece take_while(bool (*fits)(char), bool keep_case = false);
    /// From an apostrophe to its fellow or the end of the line.
    Piece take_quoted(bool keep_case);
    /// Up to a break, one of `stops` or a right parenthesis that it has not opened.
    Piece take_word(std::string_view stops = {}, bool keep_case = false);
    /// The same, but what is quoted or in parentheses may hold anything. It passes one character at least.
    void skip_operand(std::string_view stops = {});
    /// From after a left parenthesis to its fellow, which is not passed, or the end of the line.
    void skip_enclosed();

private:
    std::string_view text_;
    std::size_t line_;
    std::size_t at_;
};

bool is_alphameric(char c);
bool is_hex_digit(char c);
/// Not a national character.
bool is_plain_letter(char c);

} // namespace glasshouse::tso::parsing
