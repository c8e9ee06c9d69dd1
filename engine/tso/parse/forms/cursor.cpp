#include "engine/tso/parse/forms/cursor.hpp"

#include "engine/core/text.hpp"
#include "engine/tso/parse/scan.hpp"

namespace glasshouse::tso::parsing {

bool is_alphameric(char c) {
    return is_letter(c) || is_digit(c);
}

bool is_hex_digit(char c) {
    return is_digit(c) || (c >= 'A' && c <= 'F');
}

bool is_plain_letter(char c) {
    return c >= 'A' && c <= 'Z';
}

bool Cursor::at_separator() const {
    return peek() == ' ' || peek() == ',' || peek() == '\t' || (peek() == '/' && peek(1) == '*');
}

char Cursor::peek(std::size_t ahead) const {
    const char c = at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

bool Cursor::take(char wanted) {
    const bool there = !at_line_end() && peek() == wanted;
    advance(there ? 1 : 0);
    return there;
}

void Cursor::skip_separators() {
    at_ = tso::skip_separators(text_, at_);
}

Piece Cursor::since(std::size_t start, bool keep_case) const {
    start = std::min(start, at_);
    const std::string_view part = text_.substr(start, at_ - start);
    return {keep_case ? std::string(part) : to_upper(part), true, false, line_, start};
}

Piece Cursor::take_while(bool (*fits)(char), bool keep_case) {
    const std::size_t start = at_;
    while (!at_line_end() && fits(peek())) {
        ++at_;
    }
    return since(start, keep_case);
}

Piece Cursor::take_quoted(bool keep_case) {
    advance();
    Piece piece{{}, true, true, line_, at_};
    while (!at_line_end()) {
        const char c = keep_case ? text_[at_] : peek();
        ++at_;
        if (c == '\'') {
            if (!take('\'')) {
                break;
            }
            piece.offset.reset();
        }
        piece.text += c;
    }
    return piece;
}

Piece Cursor::take_word(std::string_view stops, bool keep_case) {
    const std::size_t start = at_;
    for (std::size_t depth = 0; !at_break() && stops.find(peek()) == std::string_view::npos; ++at_) {
        if (peek() == '(') {
            ++depth;
        } else if (peek() == ')' && depth-- == 0) {
            break;
        }
    }
    return since(start, keep_case);
}

void Cursor::skip_operand(std::string_view stops) {
    const std::size_t start = at_;
    while (!at_break() && peek() != ')' && stops.find(peek()) == std::string_view::npos) {
        if (peek() == '\'') {
            take_quoted(true);
        } else if (take('(')) {
            skip_enclosed();
            advance();
        } else {
            ++at_;
        }
    }
    advance(at_ == start ? 1 : 0);
}

void Cursor::skip_enclosed() {
    for (std::size_t depth = 0; !at_line_end(); ++at_) {
        if (peek() == '(') {
            ++depth;
        } else if (peek() == ')' && depth-- == 0) {
            break;
        }
    }
}

} // namespace glasshouse::tso::parsing
