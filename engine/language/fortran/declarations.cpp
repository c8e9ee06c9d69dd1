#include "engine/language/fortran/grammar.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace glasshouse::language::fortran {

namespace {

/// The letters in the order that IMPLICIT gives them.
constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ$";

struct TypeKeyword {
    std::string_view word;
    Type type;
    unsigned other_length;
};

constexpr std::array<TypeKeyword, 4> type_keywords{{{"INTEGER", {Type::Base::integer, 4}, 2},
                                                    {"REAL", {Type::Base::real, 4}, 8},
                                                    {"COMPLEX", {Type::Base::complex, 8}, 16},
                                                    {"LOGICAL", {Type::Base::logical, 4}, 1}}};

/// The type, as changed by any *n that is next.
Type with_length(Scanner& in, Type type) {
    const Position start = in.position();
    if (in.accept("*")) {
        in.beyond_level_e("LENGTH SPECIFICATION", start);
        type.length = in.integer(0);
        const TypeKeyword& keyword = type_keywords.at(static_cast<std::size_t>(type.base));
        if (type.length != keyword.type.length && type.length != keyword.other_length) {
            in.report(Fault::type_length, start);
        }
    }
    return type;
}

std::optional<Type> accept_type(Scanner& in) {
    if (in.accept("DOUBLEPRECISION")) {
        return Type{Type::Base::real, 8};
    }
    const Position start = in.position();
    for (const TypeKeyword& keyword : type_keywords) {
        if (in.accept(keyword.word)) {
            if (keyword.type.base == Type::Base::complex || keyword.type.base == Type::Base::logical) {
                in.beyond_level_e(keyword.word, start);
            }
            return with_length(in, keyword.type);
        }
    }
    return std::nullopt;
}

Expression adjustable_bound(Scanner& in) {
    if (in.sees_name()) {
        in.beyond_level_e("ADJUSTABLE DIMENSION", in.position());
    }
    return integer_or_variable(in);
}

Expression constant_bound(Scanner& in) {
    return integer_constant(in);
}

std::vector<Expression> optional_bounds(Scanner& in, Expression (*bound)(Scanner&)) {
    if (!in.sees("(")) {
        return {};
    }
    auto bounds = parenthesized_list(in, bound);
    check_subscript_count(in, bounds);
    return bounds;
}

Declarator array_declarator(Scanner& in) {
    Name name = in.name();
    if (!in.sees("(")) {
        in.expect("(");
    }
    return {std::move(name), optional_bounds(in, adjustable_bound)};
}

TypeStatement::Item typed_item(Scanner& in, Type type) {
    TypeStatement::Item item;
    item.declarator.name = in.name();
    item.type = with_length(in, type);
    item.declarator.bounds = optional_bounds(in, adjustable_bound);
    if (in.sees("/")) {
        in.beyond_level_e("INITIAL VALUE", in.position());
        item.values = initial_values(in);
    }
    return item;
}

Common::Block common_block(Scanner& in) {
    Common::Block block;
    if (in.accept("/") && !in.accept("/")) {
        in.beyond_level_e("LABELLED COMMON", in.position());
        block.name = in.name();
        in.expect("/");
    }
    do {
        block.members.push_back({in.name(), optional_bounds(in, constant_bound)});
    } while (in.accept(",") && !in.sees("/"));
    return block;
}

Expression equivalenced_item(Scanner& in) {
    Expression item = simple_variable(in);
    item.operands = optional_bounds(in, [](Scanner& at) { return integer_constant(at, 0); });
    if (!item.operands.empty()) {
        item.kind = Expression::Kind::reference;
    }
    return item;
}

std::vector<Expression> equivalence_group(Scanner& in) {
    in.expect("(");
    auto group = comma_list(in, equivalenced_item);
    in.expect(group.size() < 2 ? "," : ")");
    return group;
}

std::string_view letter_range(Scanner& in) {
    const Position start = in.position();
    const std::size_t first = alphabet.find(in.take());
    const std::size_t last = in.accept("-") ? alphabet.find(in.take()) : first;
    if (last == std::string_view::npos || last < first || in.sees_name()) {
        in.fail_at(Fault::letter_range, start);
    }
    return alphabet.substr(first, last - first + 1);
}

Implicit::Rule implicit_rule(Scanner& in) {
    const auto type = accept_type(in);
    if (!type) {
        in.fail(Fault::type_expected);
    }
    Implicit::Rule rule{*type, {}};
    for (const std::string_view letters : parenthesized_list(in, letter_range)) {
        rule.letters += letters;
    }
    return rule;
}

Subprogram::Parameter parameter(Scanner& in) {
    const Position start = in.position();
    if (in.accept("*")) {
        in.beyond_level_e("STATEMENT NUMBER ARGUMENT", start);
        return {{start, "*"}, false};
    }
    if (!in.accept("/")) {
        return {in.name(), false};
    }
    in.beyond_level_e("ARGUMENT IN SLASHES", start);
    Name name = in.name();
    in.expect("/");
    return {std::move(name), true};
}

void check_parameters(Scanner& in, const Subprogram& subprogram) {
    std::set<std::string_view> seen;
    for (const Subprogram::Parameter& each : subprogram.parameters) {
        if (each.name.text != "*") {
            if (!seen.insert(each.name.text).second) {
                in.report(Fault::given_twice, each.name.position, each.name.text.substr(0, 6));
            }
        } else if (subprogram.kind == Subprogram::Kind::function) {
            in.report(Fault::not_allowed, each.name.position, "ASTERISK");
        }
    }
}

Debug::Option debug_option(Scanner& in) {
    Debug::Option option{{in.position(), in.take_word()}, {}};
    const std::string& keyword = option.keyword.text;
    if (keyword == "UNIT") {
        in.expect("(");
        option.operands.push_back(integer_constant(in));
        in.expect(")");
    } else if (keyword == "SUBCHK" || keyword == "INIT") {
        if (in.sees("(")) {
            option.operands = parenthesized_list(in, simple_variable);
        }
    } else if (keyword != "TRACE" && keyword != "SUBTRACE") {
        in.fail_at(Fault::expected, option.keyword.position, "DEBUG OPTION");
    }
    return option;
}

} // namespace

std::optional<Action> typed_statement(Scanner& in) {
    const auto type = accept_type(in);
    if (!type) {
        return std::nullopt;
    }
    if (in.accept("FUNCTION")) {
        return subprogram_statement(in, Subprogram::Kind::function, type);
    }
    return TypeStatement{comma_list(in, [&](Scanner& at) { return typed_item(at, *type); })};
}

Action dimension_statement(Scanner& in) {
    return Dimension{comma_list(in, array_declarator)};
}

Action common_statement(Scanner& in) {
    Common common;
    do {
        common.blocks.push_back(common_block(in));
    } while (in.sees("/"));
    return common;
}

Action equivalence_statement(Scanner& in) {
    return Equivalence{comma_list(in, equivalence_group)};
}

Action implicit_statement(Scanner& in) {
    return Implicit{comma_list(in, implicit_rule)};
}

Action data_statement(Scanner& in) {
    Data data;
    do {
        data.sets.push_back({variable_list(in), initial_values(in)});
    } while (in.accept(",") || in.sees_name() || (in.lenient() && in.sees("(")));
    return data;
}

Action subprogram_statement(Scanner& in, Subprogram::Kind kind, std::optional<Type> type) {
    Subprogram subprogram{kind, type, in.name(), {}};
    if (type) {
        subprogram.type = with_length(in, *type);
    }
    if (kind == Subprogram::Kind::function || in.sees("(")) {
        subprogram.parameters = parenthesized_list(in, parameter);
    }
    check_parameters(in, subprogram);
    return subprogram;
}

Action debug_statement(Scanner& in) {
    Debug debug;
    if (!in.at_end()) {
        debug.options = comma_list(in, debug_option);
    }
    std::set<std::string_view> seen;
    for (const Debug::Option& option : debug.options) {
        if (!seen.insert(option.keyword.text).second) {
            in.report(Fault::given_twice, option.keyword.position, option.keyword.text);
        }
    }
    return debug;
}

std::vector<Name> name_list(Scanner& in) {
    return comma_list(in, [](Scanner& at) { return at.name(); });
}

} // namespace glasshouse::language::fortran
