#pragma once

// What the macro language and the assembler language spell alike.

#include "engine/core/text.hpp"
#include "engine/language/assembler/fault.hpp"

namespace glasshouse::language::assembler {

constexpr bool is_alphameric(char c) {
    return is_letter(c) || is_digit(c);
}

/// A place in a field. Calls throw Fault.
class Cursor {
public:
    explicit Cursor(std::string_view text) : text_(text) {}

    bool done() const { return at_ >= text_.size(); }
    /// A null character past the end.
    char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
    std::string_view rest() const { return text_.substr(at_); }
    const char* place() const { return text_.data() + at_; }
    std::string_view since(const char* start) const { return {start, place()}; }

    void skip(std::size_t count = 1) { at_ = std::min(at_ + count, text_.size()); }
    void skip_blanks();
    bool take(char wanted) {
        const bool found = !done() && text_[at_] == wanted;
        at_ += found ? 1 : 0;
        return found;
    }
    void expect(char wanted, Message otherwise = Message::invalid_delimiter);
    void expect_end(Message otherwise = Message::invalid_delimiter) const;
    /// Letters and digits; perhaps none.
    std::string_view word();
    std::string_view digits();
    /// What lies between apostrophes, with those inside still in pairs.
    std::string_view quoted();
    bool at_self_defining_term() const;
    std::int32_t self_defining_term();

    [[noreturn]] void fail(Message message, std::string_view detail = {}) const;

private:
    std::string_view text_;
    std::size_t at_ = 0;
};

/// Follows the apostrophes and parentheses of an operand field.
struct Enclosure {
    /// Whether all six attributes may appear anywhere, and not only L'.
    bool conditional = false;
    bool quoted = false;
    int depth = 0;

    void pass(std::string_view text, std::size_t at);
    bool outside() const { return !quoted && depth <= 0; }
};

/// At the commas that nothing encloses. An empty field has no operands.
std::vector<std::string_view> split_operands(std::string_view field);
/// The offset of the parenthesis that closes the one at the front, or npos.
std::size_t closing_parenthesis(std::string_view text);
/// With one apostrophe or ampersand for each pair.
std::string unpaired(std::string_view text);
/// If the whole text is one self-defining term.
std::optional<std::int32_t> self_defining_value(std::string_view text);

} // namespace glasshouse::language::assembler
