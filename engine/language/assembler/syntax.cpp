#include "engine/language/assembler/syntax.hpp"

#include "engine/core/ebcdic.hpp"

#include <limits>

namespace glasshouse::language::assembler {

namespace {

std::optional<std::uint32_t> quoted_term_value(char type, std::string_view inside) {
    if (type != 'C') {
        return parse_number(inside, type == 'X' ? 16 : 2);
    }
    const std::string characters = unpaired(inside);
    if (characters.empty() || characters.size() > 4) {
        return std::nullopt;
    }
    std::uint32_t value = 0;
    for (const char character : characters) {
        value = value << 8U | ebcdic::encode(character);
    }
    return value;
}

std::optional<std::uint32_t> decimal_term_value(std::string_view digits) {
    const auto value = parse_number(digits);
    return value && *value <= std::numeric_limits<std::int32_t>::max() ? value : std::nullopt;
}

/// Whether the apostrophe at `at` is that of an attribute, and so opens no string.
bool marks_attribute(std::string_view text, std::size_t at, const Enclosure& enclosure) {
    if (at == 0 || at + 1 >= text.size() || (at > 1 && (is_alphameric(text[at - 2]) || text[at - 2] == '&'))) {
        return false;
    }
    const char letter = text[at - 1];
    const char next = text[at + 1];
    if (letter == 'L') {
        return is_letter(next) || next == '&' || next == '*';
    }
    if (std::string_view("TSIKN").find(letter) == std::string_view::npos) {
        return false;
    }
    return enclosure.conditional ? is_letter(next) || next == '&' : next == '&' && enclosure.depth > 0;
}

} // namespace

void Cursor::skip_blanks() {
    while (peek() == ' ') {
        ++at_;
    }
}

void Cursor::expect(char wanted, Message otherwise) {
    if (!take(wanted)) {
        fail(done() && wanted == ',' && otherwise == Message::invalid_delimiter ? Message::missing_operand : otherwise);
    }
}

void Cursor::expect_end(Message otherwise) const {
    if (!done()) {
        fail(otherwise);
    }
}

std::string_view Cursor::word() {
    const char* start = place();
    while (is_alphameric(peek())) {
        ++at_;
    }
    return since(start);
}

std::string_view Cursor::digits() {
    const char* start = place();
    while (is_digit(peek())) {
        ++at_;
    }
    return since(start);
}

std::string_view Cursor::quoted() {
    expect('\'');
    const char* start = place();
    while (peek() != '\'' || peek(1) == '\'') {
        if (done()) {
            fail(Message::no_ending_apostrophe);
        }
        skip(peek() == '\'' ? 2 : 1);
    }
    const std::string_view inside = since(start);
    skip();
    return inside;
}

bool Cursor::at_self_defining_term() const {
    const char first = peek();
    return is_digit(first) || (peek(1) == '\'' && (first == 'X' || first == 'B' || first == 'C'));
}

std::int32_t Cursor::self_defining_term() {
    const char* start = place();
    const char type = peek();
    skip(is_digit(type) ? 0 : 1);
    const auto value = is_digit(type) ? decimal_term_value(digits()) : quoted_term_value(type, quoted());
    if (!value) {
        throw Fault{Message::self_defining_term, std::string(since(start)), start};
    }
    return static_cast<std::int32_t>(*value);
}

void Cursor::fail(Message message, std::string_view detail) const {
    throw Fault{message, std::string(detail), place()};
}

void Enclosure::pass(std::string_view text, std::size_t at) {
    const char character = text[at];
    if (character == '\'') {
        quoted = !quoted && !marks_attribute(text, at, *this);
    } else if (!quoted && character == '(') {
        ++depth;
    } else if (!quoted && character == ')') {
        --depth;
    }
}

std::vector<std::string_view> split_operands(std::string_view field) {
    std::vector<std::string_view> operands;
    if (field.empty()) {
        return operands;
    }
    Enclosure enclosure;
    std::size_t start = 0;
    for (std::size_t at = 0; at < field.size(); ++at) {
        enclosure.pass(field, at);
        if (field[at] == ',' && enclosure.outside()) {
            operands.push_back(field.substr(start, at - start));
            start = at + 1;
        }
    }
    operands.push_back(field.substr(start));
    return operands;
}

std::size_t closing_parenthesis(std::string_view text) {
    Enclosure enclosure;
    for (std::size_t at = 0; text.starts_with('(') && at < text.size(); ++at) {
        enclosure.pass(text, at);
        if (enclosure.outside()) {
            return at;
        }
    }
    return std::string_view::npos;
}

std::string unpaired(std::string_view text) {
    std::string single;
    for (std::size_t at = 0; at < text.size(); ++at) {
        single += text[at];
        if ((text[at] == '\'' || text[at] == '&') && at + 1 < text.size() && text[at + 1] == text[at]) {
            ++at;
        }
    }
    return single;
}

std::optional<std::int32_t> self_defining_value(std::string_view text) {
    if (!Cursor(text).at_self_defining_term()) {
        return std::nullopt;
    }
    std::optional<std::uint32_t> value;
    if (is_digit(text.front())) {
        value = decimal_term_value(text);
    } else if (text.size() > 2 && text.back() == '\'') {
        value = quoted_term_value(text.front(), text.substr(2, text.size() - 3));
    }
    return value ? std::optional(static_cast<std::int32_t>(*value)) : std::nullopt;
}

} // namespace glasshouse::language::assembler
