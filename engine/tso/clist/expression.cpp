#include "engine/tso/clist/expression.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/tso/clist/fault.hpp"
#include "engine/tso/clist/words.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace glasshouse::tso::clist {

namespace {

using Number = std::int64_t;

bool is_blank(Character character) {
    return (character.code == ' ' || character.code == '\t') && character.origin != Origin::string;
}

bool is_own(Character character, char code) {
    return character.code == code && character.origin == Origin::statement;
}

bool fits(Number number) {
    return number >= std::numeric_limits<std::int32_t>::min() && number <= std::numeric_limits<std::int32_t>::max();
}

void limit_nesting(std::size_t depth) {
    if (depth > deepest_nesting) {
        throw Fault(FaultCode::syntax, "THE EXPRESSION IS NESTED TOO DEEPLY");
    }
}

class Arithmetic {
public:
    explicit Arithmetic(Expression expression) : rest_(expression) {}

    /// Nothing, if it is not arithmetic. A fault in working it out counts only if it is.
    std::optional<Number> result() {
        const Number value = sum(0);
        if (!well_formed_ || !trimmed(rest_).empty()) {
            return std::nullopt;
        }
        if (fault_) {
            throw Fault(*fault_);
        }
        return value;
    }

private:
    bool take(std::string_view symbol) {
        const Expression next = trimmed(rest_);
        if (!well_formed_ || next.size() < symbol.size() ||
            !std::ranges::equal(next.first(symbol.size()), symbol, [](Character character, char code) {
                return character.code == code && character.origin != Origin::string;
            })) {
            return false;
        }
        rest_ = next.subspan(symbol.size());
        return true;
    }

    Number fail(FaultCode code, const std::string& cause) {
        if (!fault_) {
            fault_.emplace(code, cause);
        }
        return 0;
    }

    Number checked(Number value) {
        return fits(value) ? value : fail(FaultCode::out_of_range, "A RESULT IS TOO LARGE");
    }

    Number sum(std::size_t depth) {
        Number value = product(depth);
        for (;;) {
            if (take("+")) {
                value = checked(value + product(depth));
            } else if (take("-")) {
                value = checked(value - product(depth));
            } else {
                return value;
            }
        }
    }

    Number product(std::size_t depth) {
        Number value = power(depth);
        for (;;) {
            if (take("*")) {
                value = checked(value * power(depth));
            } else if (const bool remainder = take("//"); remainder || take("/")) {
                const Number divisor = power(depth);
                if (divisor == 0) {
                    value = fail(FaultCode::division, "A DIVISOR IS ZERO");
                } else {
                    value = checked(remainder ? value % divisor : value / divisor);
                }
            } else {
                return value;
            }
        }
    }

    Number power(std::size_t depth) {
        Number value = term(depth);
        while (take("**")) {
            // Only 0, 1 and -1 have higher powers that fit. A negative exponent counts as zero.
            Number times = term(depth);
            times = times > 33 ? 32 + times % 2 : times;
            const Number base = std::exchange(value, 1);
            for (; times > 0; --times) {
                value = checked(value * base);
            }
        }
        return value;
    }

    Number term(std::size_t depth) {
        well_formed_ = well_formed_ && depth <= deepest_nesting;
        if (take("+")) {
            return term(depth + 1);
        }
        if (take("-")) {
            return -term(depth + 1);
        }
        if (take("(")) {
            const Number value = sum(depth + 1);
            well_formed_ = take(")");
            return value;
        }
        rest_ = trimmed(rest_);
        well_formed_ = well_formed_ && !rest_.empty() && is_digit(rest_.front().code);
        Number value = 0;
        for (; !rest_.empty() && is_digit(rest_.front().code); rest_ = rest_.subspan(1)) {
            value = value * 10 + (rest_.front().code - '0');
            value = fits(value - 1) ? value : fail(FaultCode::number_too_large, "A NUMBER IS TOO LARGE");
        }
        return value;
    }

    Expression rest_;
    bool well_formed_ = true;
    std::optional<Fault> fault_;
};

bool has_operator(Expression expression, Origin least_direct) {
    return std::ranges::any_of(expression, [least_direct](Character character) {
        return character.origin <= least_direct && std::string_view("+-*/").find(character.code) != std::string::npos;
    });
}

std::optional<Number> worked_out(Expression expression) {
    return has_operator(expression, Origin::variable) ? Arithmetic(expression).result() : std::nullopt;
}

struct Comparison {
    std::string_view spelling;
    bool if_less;
    bool if_equal;
    bool if_greater;
};

/// The longer come first.
constexpr std::array comparisons{
    Comparison{"\xAC=", true, false, true}, Comparison{"\xAC>", true, true, false},
    Comparison{"\xAC<", false, true, true}, Comparison{"<=", true, true, false},
    Comparison{">=", false, true, true},    Comparison{"=", false, true, false},
    Comparison{"<", true, false, false},    Comparison{">", false, false, true},
    Comparison{"EQ", false, true, false},   Comparison{"NE", true, false, true},
    Comparison{"LT", true, false, false},   Comparison{"GT", false, false, true},
    Comparison{"LE", true, true, false},    Comparison{"GE", false, true, true},
    Comparison{"NG", true, true, false},    Comparison{"NL", false, true, true},
};

bool operator_at(Expression expression, std::size_t at, std::string_view spelling) {
    const std::size_t end = at + spelling.size();
    if (end > expression.size() ||
        !std::ranges::equal(expression.subspan(at, spelling.size()), spelling, [](Character character, char code) {
            return is_own(character, code) || (is_letter(code) && is_own(character, static_cast<char>(code + 32)));
        })) {
        return false;
    }
    const auto parts = [](Character each) { return is_blank(each) || is_own(each, '(') || is_own(each, ')'); };
    const bool stands_alone =
        (at == 0 || parts(expression[at - 1])) && (end == expression.size() || parts(expression[end]));
    return stands_alone || (!is_letter(spelling.front()) && spelling != "&");
}

/// Calls `visit` with each place outside parentheses, until it gives true.
template <typename Visit>
void scan(Expression expression, const Visit& visit) {
    std::size_t depth = 0;
    for (std::size_t at = 0; at < expression.size(); ++at) {
        if (is_own(expression[at], '(')) {
            ++depth;
        } else if (is_own(expression[at], ')')) {
            depth -= depth > 0 ? 1 : 0;
        } else if (depth == 0 && visit(at)) {
            return;
        }
    }
}

std::vector<Expression> joined_by(Expression expression, std::string_view word, std::string_view symbol) {
    std::vector<Expression> parts;
    std::size_t start = 0;
    scan(expression, [&](std::size_t at) {
        for (const std::string_view spelling : {word, symbol}) {
            if (at >= start && operator_at(expression, at, spelling)) {
                parts.push_back(expression.subspan(start, at - start));
                start = at + spelling.size();
            }
        }
        return false;
    });
    parts.push_back(expression.subspan(start));
    return parts;
}

bool compare(Expression first, const Comparison& comparison, Expression second) {
    const std::string left = plain_value(first);
    const std::string right = plain_value(second);
    const auto left_number = whole_number(left);
    const auto right_number = whole_number(right);
    const std::strong_ordering order =
        left_number && right_number ? *left_number <=> *right_number : ebcdic::encode(left) <=> ebcdic::encode(right);
    if (std::is_eq(order)) {
        return comparison.if_equal;
    }
    return std::is_lt(order) ? comparison.if_less : comparison.if_greater;
}

bool any_holds(Expression condition, std::size_t depth);

bool comparison_holds(Expression condition, std::size_t depth) {
    std::optional<bool> result;
    scan(condition, [&](std::size_t at) {
        const auto* const found = std::ranges::find_if(
            comparisons, [&](const Comparison& each) { return operator_at(condition, at, each.spelling); });
        if (found != comparisons.end()) {
            result = compare(condition.first(at), *found, condition.subspan(at + found->spelling.size()));
        }
        return result.has_value();
    });
    if (result) {
        return *result;
    }
    condition = trimmed(condition);
    if (condition.size() >= 2 && is_own(condition.front(), '(') && is_own(condition.back(), ')')) {
        return any_holds(condition.subspan(1, condition.size() - 2), depth + 1);
    }
    // The operator may be the value of a variable.
    Expansion direct(condition.begin(), condition.end());
    if (std::ranges::count(direct, Origin::variable, &Character::origin) == 0) {
        throw Fault(FaultCode::no_operator, "THE CONDITION HAS NO COMPARISON");
    }
    for (Character& each : direct) {
        each.origin = each.origin == Origin::variable ? Origin::statement : each.origin;
    }
    return any_holds(direct, depth + 1);
}

bool any_holds(Expression condition, std::size_t depth) {
    limit_nesting(depth);
    return std::ranges::any_of(joined_by(condition, "OR", "|"), [depth](Expression alternative) {
        return std::ranges::all_of(joined_by(alternative, "AND", "&"),
                                   [depth](Expression part) { return comparison_holds(part, depth); });
    });
}

} // namespace

std::string text_of(Expression expression) {
    std::string text(expression.size(), ' ');
    std::ranges::transform(expression, text.begin(), &Character::code);
    return text;
}

Expression trimmed(Expression expression) {
    while (!expression.empty() && is_blank(expression.front())) {
        expression = expression.subspan(1);
    }
    while (!expression.empty() && is_blank(expression.back())) {
        expression = expression.first(expression.size() - 1);
    }
    return expression;
}

std::vector<Expression> split_at(Expression expression, char separator, std::size_t most_parts) {
    std::vector<Expression> parts;
    std::size_t start = 0;
    scan(expression, [&](std::size_t at) {
        if (is_own(expression[at], separator)) {
            parts.push_back(expression.subspan(start, at - start));
            start = at + 1;
        }
        return parts.size() + 1 == most_parts;
    });
    parts.push_back(expression.subspan(start));
    return parts;
}

std::optional<std::int32_t> whole_number(std::string_view text) {
    const bool negative = text.starts_with('-');
    const auto size = parse_number(text.substr(negative || text.starts_with('+') ? 1 : 0));
    const Number value = negative ? -Number{size.value_or(0)} : Number{size.value_or(0)};
    return size && fits(value) ? std::optional(static_cast<std::int32_t>(value)) : std::nullopt;
}

std::string plain_value(Expression expression) {
    expression = trimmed(expression);
    const bool bracketed = !expression.empty() && is_own(expression.front(), '(');
    const auto result = bracketed ? Arithmetic(expression).result() : worked_out(expression);
    return result ? std::to_string(*result) : text_of(expression);
}

std::string assigned_value(Expression expression) {
    std::string value = plain_value(expression);
    if (has_operator(expression, Origin::statement) && !whole_number(value)) {
        throw Fault(FaultCode::character_data,
                    "AN OPERAND OF ARITHMETIC IS MISSING OR NOT A NUMBER; &STR KEEPS TEXT AS IT IS");
    }
    return value;
}

std::int32_t number_value(Expression expression) {
    const auto number = whole_number(plain_value(expression));
    if (!number) {
        throw Fault(FaultCode::character_data, "A NUMBER IS NEEDED");
    }
    return *number;
}

bool holds(Expression condition) {
    return any_holds(condition, 0);
}

} // namespace glasshouse::tso::clist
