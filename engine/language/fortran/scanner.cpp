#include "engine/language/fortran/scanner.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <array>

namespace glasshouse::language::fortran {

namespace {

constexpr std::size_t longest_name = 6;
constexpr std::uint32_t largest_label = 99999;

char capital(char c) {
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

bool is_alphabetic(char c) {
    return (c >= 'A' && c <= 'Z') || c == '$';
}

bool in_character_set(char c) {
    return is_alphabetic(c) || is_digit(c) || std::string_view("+-*/=.,()'&").find(c) != std::string_view::npos;
}

std::string_view spoken(std::string_view symbol) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 7> names{{{"(", "LEFT PARENTHESIS"},
                                                                                  {")", "RIGHT PARENTHESIS"},
                                                                                  {",", "COMMA"},
                                                                                  {"=", "EQUAL SIGN"},
                                                                                  {"/", "SLASH"},
                                                                                  {".", "PERIOD"},
                                                                                  {"'", "APOSTROPHE"}}};
    for (const auto& [written, name] : names) {
        if (written == symbol) {
            return name;
        }
    }
    return symbol;
}

} // namespace

Complaint diagnose(Fault fault, Position where, std::string_view source, std::string_view detail) {
    static const MessageTable table("language/fortran-messages.tsv");
    return {fault, where, table.make(static_cast<unsigned>(fault), where.line, detail, source)};
}

Scanner::Scanner(const StatementText& text, Level level, Reading reading)
    : text_(&text), level_(level), reading_(reading), end_(text.characters.find_last_not_of(' ') + 1) {
    move_to(0);
}

void Scanner::move_to(std::size_t offset) {
    next_ = offset >= end_ ? end_ : text_->characters.find_first_not_of(' ', offset);
}

char Scanner::peek() const {
    return at_end() ? '\0' : capital(text_->characters[next_]);
}

char Scanner::take() {
    const char taken = peek();
    move_to(next_ + 1);
    return taken;
}

std::size_t Scanner::after(std::string_view word) const {
    std::size_t offset = next_;
    for (const char wanted : word) {
        offset = text_->characters.find_first_not_of(' ', offset);
        if (offset >= end_ || capital(text_->characters[offset]) != wanted) {
            return std::string::npos;
        }
        ++offset;
    }
    return offset;
}

bool Scanner::sees(std::string_view word) const {
    return peek() == word.front() && after(word) != std::string::npos;
}

bool Scanner::accept(std::string_view word) {
    if (!sees(word)) {
        return false;
    }
    move_to(after(word));
    return true;
}

void Scanner::expect(std::string_view word) {
    if (!accept(word)) {
        fail(Fault::expected, spoken(word));
    }
}

void Scanner::expect_idle_comma() {
    if (lenient()) {
        accept(",");
    } else {
        expect(",");
    }
}

void Scanner::expect_end() {
    if (!at_end()) {
        fail(Fault::end_expected);
    }
}

std::string Scanner::take_digits() {
    std::string digits;
    while (is_digit(peek())) {
        digits += take();
    }
    return digits;
}

bool Scanner::sees_name() const {
    return is_alphabetic(peek());
}

std::string Scanner::take_word() {
    std::string word;
    while (sees_name() || is_digit(peek())) {
        word += take();
    }
    return word;
}

Name Scanner::name() {
    if (!sees_name()) {
        fail(Fault::name_expected);
    }
    Name name{position(), take_word()};
    if (name.text.size() > longest_name) {
        // The compiler goes on with the first six characters, so these must not crowd out a worse error.
        if (!lenient() || complaints_.empty()) {
            report(Fault::long_name, name.position);
        }
        name.text.resize(longest_name);
    }
    return name;
}

Label Scanner::label() {
    if (!is_digit(peek())) {
        fail(Fault::label_expected);
    }
    const Label label{position(), parse_number(take_digits()).value_or(0)};
    if (label.number == 0 || label.number > largest_label) {
        report(Fault::label_range, label.position);
    }
    return label;
}

std::uint32_t Scanner::integer(std::uint32_t least, std::uint32_t most) {
    if (!is_digit(peek())) {
        fail(Fault::integer_expected);
    }
    const Position start = position();
    const auto value = parse_number(take_digits());
    if (!value || *value < least || *value > most) {
        report(Fault::number_range, start);
        return most;
    }
    return *value;
}

bool Scanner::sees_literal() const {
    if (!is_digit(peek())) {
        return peek() == '\'';
    }
    const std::size_t letter = text_->characters.find_first_not_of("0123456789 ", next_);
    return letter < end_ && capital(text_->characters[letter]) == 'H';
}

std::optional<std::string> Scanner::take_literal() {
    const std::string& characters = text_->characters;
    if (peek() != '\'') {
        const auto count = parse_number(take_digits());
        const std::size_t first = next_ + 1;
        if (!count || *count > characters.size() - first) {
            return std::nullopt;
        }
        move_to(first + *count);
        return characters.substr(first, *count);
    }
    std::string literal;
    for (std::size_t offset = next_ + 1; offset < end_; ++offset) {
        if (characters[offset] == '\'' && characters[++offset] != '\'') {
            move_to(offset);
            return literal;
        }
        literal += characters[offset];
    }
    return std::nullopt;
}

Position Scanner::position() const {
    // The end of the statement belongs to the card of its last character.
    const std::size_t card = (at_end() && end_ > 0 ? end_ - 1 : next_) / StatementText::card_width;
    const std::size_t column = next_ - card * StatementText::card_width + StatementText::first_column;
    return {text_->lines[card], static_cast<std::uint32_t>(column)};
}

std::string_view Scanner::source_at(Position where) const {
    const auto card = static_cast<std::size_t>(std::ranges::find(text_->lines, where.line) - text_->lines.begin());
    return std::string_view(text_->characters)
        .substr(card * StatementText::card_width, StatementText::card_width)
        .substr(where.column - StatementText::first_column);
}

void Scanner::report(Fault fault, Position where, std::string_view detail) {
    if (complaints_.size() < most_diagnostics_a_statement) {
        complaints_.push_back(diagnose(fault, where, source_at(where), detail));
    }
}

void Scanner::fail(Fault fault, std::string_view detail) {
    fail_at(at_end() || in_character_set(peek()) ? fault : Fault::invalid_character, position(), detail);
}

void Scanner::fail_at(Fault fault, Position where, std::string_view detail) {
    report(fault, where, detail);
    throw StatementAbandoned{};
}

void Scanner::beyond_level_e(std::string_view feature, Position where) {
    if (level_ == Level::e && !level_reported_) {
        level_reported_ = true;
        report(Fault::not_in_level_e, where, feature);
    }
}

Nesting Scanner::nest() {
    if (depth_ >= Nesting::deepest) {
        fail(Fault::too_deep);
    }
    return Nesting(depth_);
}

} // namespace glasshouse::language::fortran
