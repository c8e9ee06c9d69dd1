#include "engine/core/text.hpp"
#include "engine/language/fortran/grammar.hpp"

#include <algorithm>
#include <array>

namespace glasshouse::language::fortran {

namespace {

using Kind = Expression::Kind;

constexpr std::size_t most_subscripts = 7;
constexpr std::size_t most_basic_subscripts = 3;

/// What the form of an expression shows of its type.
enum class Category { unknown, arithmetic, logical };

Category category_of(const Expression& value) {
    switch (value.kind) {
    case Kind::name:
    case Kind::reference:
    case Kind::literal:
        return Category::unknown;
    case Kind::parentheses:
        return category_of(value.operands.front());
    default:
        return value.kind == Kind::logical || value.kind >= Kind::less ? Category::logical : Category::arithmetic;
    }
}

void add_operand(Scanner& in, Expression& operation, Expression operand) {
    if (operation.kind >= Kind::logical_not) {
        require_logical(in, operand);
    } else {
        require_arithmetic(in, operand);
    }
    operation.operands.push_back(std::move(operand));
}

Expression unary(Scanner& in, Kind kind, Position start, Expression operand) {
    Expression operation{kind, start};
    add_operand(in, operation, std::move(operand));
    return operation;
}

Expression binary(Scanner& in, Kind kind, Expression left, Expression (*right)(Scanner&)) {
    Expression operation{kind, left.position};
    operation.operands.reserve(2);
    add_operand(in, operation, std::move(left));
    add_operand(in, operation, right(in));
    return operation;
}

Expression named(Scanner& in, Expression (*item)(Scanner&)) {
    Expression result = simple_variable(in);
    if (in.sees("(")) {
        result.kind = Kind::reference;
        result.operands = parenthesized_list(in, item);
    }
    return result;
}

Expression primary(Scanner& in) {
    if (in.sees_name()) {
        return named(in, argument);
    }
    if (in.sees_literal()) {
        if (!in.lenient()) {
            in.report(Fault::misplaced_literal, in.position());
        }
        return literal(in);
    }
    if (sees_number(in)) {
        return number(in);
    }
    if (auto constant = in.sees("(") ? complex_constant(in) : logical_constant(in)) {
        return std::move(*constant);
    }
    Expression group{Kind::parentheses, in.position()};
    if (!in.accept("(")) {
        in.fail(Fault::operand_expected);
    }
    group.operands.push_back(expression(in));
    in.expect(")");
    return group;
}

Expression factor(Scanner& in) {
    const Nesting nesting = in.nest();
    Expression base = primary(in);
    if (in.accept("**")) {
        return binary(in, Kind::power, std::move(base), factor);
    }
    return base;
}

Expression term(Scanner& in) {
    Expression result = factor(in);
    while (in.sees("*") || in.sees("/")) {
        const Kind kind = in.take() == '*' ? Kind::multiply : Kind::divide;
        result = binary(in, kind, std::move(result), factor);
    }
    return result;
}

Expression signed_term(Scanner& in) {
    if (!in.sees("+") && !in.sees("-")) {
        return term(in);
    }
    const Position start = in.position();
    const Kind kind = in.take() == '+' ? Kind::plus : Kind::negate;
    return unary(in, kind, start, term(in));
}

Expression sum(Scanner& in) {
    Expression result = signed_term(in);
    while (in.sees("+") || in.sees("-")) {
        const Kind kind = in.take() == '+' ? Kind::add : Kind::subtract;
        result = binary(in, kind, std::move(result), term);
    }
    return result;
}

bool accept_logical_operator(Scanner& in, std::string_view word) {
    if (in.sees(word)) {
        in.beyond_level_e("LOGICAL EXPRESSION", in.position());
    }
    return in.accept(word);
}

Expression relation(Scanner& in) {
    static constexpr std::array<std::pair<std::string_view, Kind>, 6> relations{{{".LT.", Kind::less},
                                                                                 {".LE.", Kind::less_or_equal},
                                                                                 {".EQ.", Kind::equal},
                                                                                 {".NE.", Kind::not_equal},
                                                                                 {".GT.", Kind::greater},
                                                                                 {".GE.", Kind::greater_or_equal}}};
    Expression left = sum(in);
    for (const auto& [word, kind] : relations) {
        if (accept_logical_operator(in, word)) {
            return binary(in, kind, std::move(left), sum);
        }
    }
    return left;
}

Expression negation(Scanner& in) {
    const Position start = in.position();
    return accept_logical_operator(in, ".NOT.") ? unary(in, Kind::logical_not, start, relation(in)) : relation(in);
}

Expression conjunction(Scanner& in) {
    Expression result = negation(in);
    while (accept_logical_operator(in, ".AND.")) {
        result = binary(in, Kind::logical_and, std::move(result), negation);
    }
    return result;
}

/// Level E has only c, v, c*v, and the last two plus or minus a constant.
bool is_basic_subscript(const Expression& subscript) {
    const bool offset = (subscript.kind == Kind::add || subscript.kind == Kind::subtract) &&
                        subscript.operands[1].kind == Kind::integer;
    const Expression& rest = offset ? subscript.operands[0] : subscript;
    if (rest.kind == Kind::multiply) {
        return rest.operands[0].kind == Kind::integer && rest.operands[1].kind == Kind::name;
    }
    return rest.kind == Kind::name || subscript.kind == Kind::integer;
}

void check_subscripts(Scanner& in, const std::vector<Expression>& subscripts) {
    check_subscript_count(in, subscripts);
    for (const Expression& subscript : subscripts) {
        if (!is_basic_subscript(subscript)) {
            in.beyond_level_e("GENERAL SUBSCRIPT", subscript.position);
        }
    }
}

} // namespace

Expression expression(Scanner& in) {
    Expression result = conjunction(in);
    while (accept_logical_operator(in, ".OR.")) {
        result = binary(in, Kind::logical_or, std::move(result), conjunction);
    }
    return result;
}

Expression arithmetic_expression(Scanner& in) {
    Expression value = expression(in);
    require_arithmetic(in, value);
    return value;
}

void require_arithmetic(Scanner& in, const Expression& value) {
    if (category_of(value) == Category::logical) {
        in.report(Fault::arithmetic_expected, value.position);
    }
}

void require_logical(Scanner& in, const Expression& value) {
    if (category_of(value) == Category::arithmetic) {
        in.report(Fault::logical_expected, value.position);
    }
}

Expression argument(Scanner& in) {
    if (!in.sees_literal()) {
        return expression(in);
    }
    in.beyond_level_e("LITERAL ARGUMENT", in.position());
    return literal(in);
}

Expression simple_variable(Scanner& in) {
    Name name = in.name();
    return {Kind::name, name.position, std::move(name.text)};
}

Expression variable(Scanner& in) {
    Expression result = named(in, arithmetic_expression);
    check_subscripts(in, result.operands);
    return result;
}

Expression assignment_target(Scanner& in) {
    Expression target = named(in, arithmetic_expression);
    if (!std::ranges::all_of(target.operands, [](const Expression& each) { return each.kind == Kind::name; })) {
        check_subscripts(in, target.operands);
    }
    return target;
}

void check_subscript_count(Scanner& in, const std::vector<Expression>& subscripts) {
    if (subscripts.size() > most_subscripts) {
        in.report(Fault::too_many_subscripts, subscripts[most_subscripts].position);
    } else if (subscripts.size() > most_basic_subscripts) {
        in.beyond_level_e("FOURTH DIMENSION", subscripts[most_basic_subscripts].position);
    }
}

Expression integer_or_variable(Scanner& in) {
    if (in.sees_name()) {
        return simple_variable(in);
    }
    if (!is_digit(in.peek())) {
        in.fail(Fault::integer_or_variable_expected);
    }
    Expression constant = integer_constant(in, in.lenient() ? 0 : 1);
    if (in.sees(".")) {
        in.fail_at(Fault::integer_or_variable_expected, constant.position);
    }
    return constant;
}

LoopControl loop_control(Scanner& in) {
    LoopControl loop;
    loop.variable = in.name();
    in.expect("=");
    loop.first = integer_or_variable(in);
    in.expect(",");
    loop.last = integer_or_variable(in);
    if (in.accept(",")) {
        loop.step = integer_or_variable(in);
    }
    return loop;
}

} // namespace glasshouse::language::fortran
