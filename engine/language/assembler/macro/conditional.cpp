// Arithmetic, logical and character expressions.

#include "engine/language/assembler/macro/conditional.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/message_table.hpp"

#include <algorithm>

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t longest_character_value = 255;

/// A relational operator, as the outcomes that satisfy it.
struct Relational {
    std::string_view name;
    bool less;
    bool equal;
    bool greater;

    std::int32_t holds(std::strong_ordering order) const {
        const bool unequal = std::is_lt(order) ? less : greater;
        return (std::is_eq(order) ? equal : unequal) ? 1 : 0;
    }
};

constexpr std::array<Relational, 6> relationals{{{"EQ", false, true, false},
                                                 {"NE", true, false, true},
                                                 {"LT", true, false, false},
                                                 {"GT", false, false, true},
                                                 {"LE", true, true, false},
                                                 {"GE", false, true, true}}};

bool take_operator(Cursor& in, std::string_view name) {
    in.skip_blanks();
    if (!in.rest().starts_with(name) || is_letter(in.peek(name.size()))) {
        return false;
    }
    in.skip(name.size());
    in.skip_blanks();
    return true;
}

const Relational* take_relational(Cursor& in) {
    const auto* found =
        std::ranges::find_if(relationals, [&](const Relational& r) { return take_operator(in, r.name); });
    return found == relationals.end() ? nullptr : found;
}

/// The shorter is always the less.
std::strong_ordering collate(std::string_view left, std::string_view right) {
    if (left.size() != right.size()) {
        return left.size() <=> right.size();
    }
    const auto [one, other] = std::ranges::mismatch(left, right);
    return one == left.end() ? std::strong_ordering::equal : ebcdic::encode(*one) <=> ebcdic::encode(*other);
}

std::int32_t within_word(std::int64_t value, const Cursor& in) {
    if (value != static_cast<std::int32_t>(value)) {
        in.fail(Message::arithmetic_overflow);
    }
    return static_cast<std::int32_t>(value);
}

bool at_character_term(const Cursor& in) {
    return in.peek() == '\'' || (in.peek() == 'T' && in.peek(1) == '\'');
}

} // namespace

std::int32_t Conditional::disjunction(Cursor& in) {
    std::int32_t value = conjunction(in);
    while (take_operator(in, "OR")) {
        value = conjunction(in) != 0 || value != 0 ? 1 : 0;
    }
    return value;
}

std::int32_t Conditional::conjunction(Cursor& in) {
    std::optional<std::int32_t> value;
    do {
        const bool negated = take_operator(in, "NOT");
        std::int32_t term = relation(in);
        if (negated) {
            term = term == 0 ? 1 : 0;
        }
        if (value) {
            term = term != 0 && *value != 0 ? 1 : 0;
        }
        value = term;
    } while (take_operator(in, "AND"));
    return *value;
}

std::int32_t Conditional::relation(Cursor& in) {
    if (!at_character_term(in)) {
        const std::int32_t left = arithmetic(in);
        const Relational* relational = take_relational(in);
        return relational == nullptr ? left : relational->holds(left <=> arithmetic(in));
    }
    const std::string left = character(in);
    const Relational* relational = take_relational(in);
    if (relational == nullptr) {
        in.fail(Message::expression_syntax);
    }
    return relational->holds(collate(left, character(in)));
}

std::int32_t Conditional::arithmetic(Cursor& in) {
    std::int32_t sum = product(in);
    while (in.peek() == '+' || in.peek() == '-') {
        const std::int64_t sign = in.peek() == '+' ? 1 : -1;
        in.skip();
        sum = within_word(sum + sign * product(in), in);
    }
    return sum;
}

std::int32_t Conditional::product(Cursor& in) {
    std::int32_t value = primary(in);
    while (in.peek() == '*' || in.peek() == '/') {
        const bool multiply = in.peek() == '*';
        in.skip();
        const std::int64_t operand = primary(in);
        if (multiply) {
            value = within_word(value * operand, in);
        } else {
            value = operand == 0 ? 0 : within_word(value / operand, in);
        }
    }
    return value;
}

std::int32_t Conditional::primary(Cursor& in) {
    const Nesting nesting(depth_);
    if (depth_ > Nesting::deepest) {
        in.fail(Message::too_complex);
    }
    if (in.peek() == '&') {
        return variable_term(in);
    }
    if (in.at_self_defining_term()) {
        return in.self_defining_term();
    }
    if (in.take('(')) {
        const std::int32_t value = disjunction(in);
        in.expect(')', in.done() ? Message::unbalanced_parentheses : Message::expression_syntax);
        return value;
    }
    if (in.take('-')) {
        return within_word(-std::int64_t{primary(in)}, in);
    }
    if (in.take('+')) {
        return primary(in);
    }
    if (!is_letter(in.peek())) {
        in.fail(Message::expression_syntax);
    }
    if (in.peek(1) != '\'') {
        in.fail(Message::illegal_term, in.word());
    }
    return numeric_attribute(in);
}

std::string Conditional::character(Cursor& in) {
    std::string text;
    do {
        if (!at_character_term(in)) {
            in.fail(Message::expression_syntax);
        }
        if (in.take('T')) {
            in.skip();
            text += attributes_of(in).type;
        } else {
            append_string(in, text);
        }
        if (text.size() > longest_character_value) {
            in.fail(Message::string_too_long);
        }
    } while (in.take('.') || in.peek() == '\'');
    return text;
}

/// A string in apostrophes, and any substring notation after it.
void Conditional::append_string(Cursor& in, std::string& text) {
    const std::size_t start = text.size();
    in.skip();
    while (!in.take('\'') || in.peek() == '\'') {
        if (in.done()) {
            in.fail(Message::no_ending_apostrophe);
        }
        if (in.peek() == '&') {
            append_variable(in, text);
        } else {
            text += in.peek();
            in.skip();
        }
    }
    if (!in.take('(')) {
        return;
    }
    const std::int32_t first = arithmetic(in);
    in.expect(',', Message::expression_syntax);
    const std::int32_t count = arithmetic(in);
    in.expect(')', Message::expression_syntax);
    if (first < 1 || count < 0) {
        in.fail(first < 1 ? Message::substring_start : Message::substring_length);
    }
    text.erase(start, static_cast<std::size_t>(first - 1));
    text.resize(std::min(text.size(), start + static_cast<std::size_t>(count)));
}

} // namespace glasshouse::language::assembler
