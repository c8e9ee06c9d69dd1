// The types of expressions, and the conversions that mixed ones need.

#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/analysis/node.hpp"

#include <algorithm>

namespace glasshouse::language::fortran {

namespace {

using Written = Expression::Kind;

/// Beyond this, a constant power is left to the library.
constexpr std::int32_t highest_inline_power = 16;

std::uint64_t opposite_sign(std::uint64_t bits) {
    return bits == 0 ? 0 : bits ^ 1ULL << 63U;
}

Node negated(Node node) {
    if (node.kind != Node::Kind::constant) {
        const DataType type = node.type;
        return operation(Node::Kind::negate, type, std::move(node));
    }
    node.value = static_cast<std::int32_t>(-std::int64_t{node.value});
    node.real = opposite_sign(node.real);
    node.imaginary = opposite_sign(node.imaginary);
    return node;
}

Node real_constant(std::string text, DataType type) {
    std::ranges::replace(text, 'D', 'E');
    return {.type = type, .real = to_hex_float(decimal_value(text).value_or(0), type)};
}

Node complex_constant_node(const Expression& expression) {
    const auto digits = [](const Expression& part) -> const Expression& {
        return part.operands.empty() ? part : part.operands.front();
    };
    const bool is_long = std::ranges::any_of(
        expression.operands, [&](const Expression& part) { return digits(part).kind == Written::double_precision; });
    const DataType type = is_long ? DataType::complex16 : DataType::complex8;
    const auto bits = [&](const Expression& part) {
        const std::uint64_t size = real_constant(digits(part).text, part_of(type)).real;
        return part.kind == Written::negate ? opposite_sign(size) : size;
    };
    return {.type = type, .real = bits(expression.operands[0]), .imaginary = bits(expression.operands[1])};
}

DataType common_type(const Node& left, const Node& right) {
    if (left.kind == Node::Kind::literal || right.kind == Node::Kind::literal) {
        return left.kind == Node::Kind::literal ? right.type : left.type;
    }
    const bool is_long = part_of(left.type) == DataType::real8 || part_of(right.type) == DataType::real8;
    if (is_complex(left.type) || is_complex(right.type)) {
        return is_long ? DataType::complex16 : DataType::complex8;
    }
    if (is_real(left.type) || is_real(right.type)) {
        return is_long ? DataType::real8 : DataType::real4;
    }
    return left.type;
}

Node call_with(std::string name, DataType type, Node first, Node second) {
    std::vector<Node> arguments;
    arguments.push_back(std::move(first));
    arguments.push_back(std::move(second));
    return library_call(std::move(name), type, std::move(arguments));
}

std::string integer_power_routine(DataType type) {
    switch (type) {
    case DataType::real4:
        return "FRXPI#";
    case DataType::real8:
        return "FDXPI#";
    case DataType::complex8:
        return "FCXPI#";
    case DataType::complex16:
        return "FCDXI#";
    default:
        return "FIXPI#";
    }
}

Node power_node(Unit& unit, const Expression& expression) {
    Node base = arithmetic_node(unit, expression.operands[0]);
    Node exponent = arithmetic_node(unit, expression.operands[1]);
    const DataType type = common_type(base, exponent);
    base = converted(std::move(base), type);
    if (is_integer(exponent.type)) {
        if (exponent.kind != Node::Kind::constant || exponent.value < 1 || exponent.value > highest_inline_power ||
            is_complex(type)) {
            return call_with(integer_power_routine(type), type, std::move(base), std::move(exponent));
        }
        Node node = operation(Node::Kind::power, type, std::move(base));
        node.value = exponent.value;
        return node;
    }
    if (is_complex(type)) {
        reject(Message::illegal_type, expression.operands[1].position, "A COMPLEX POWER NEEDS AN INTEGER EXPONENT");
    }
    return call_with(type == DataType::real4 ? "FRXPR#" : "FDXPD#", type, std::move(base),
                     converted(std::move(exponent), type));
}

Node arithmetic_operation(Unit& unit, const Expression& expression, Node::Kind kind) {
    Node left = arithmetic_node(unit, expression.operands[0]);
    Node right = arithmetic_node(unit, expression.operands[1]);
    const DataType type = common_type(left, right);
    left = converted(std::move(left), type);
    right = converted(std::move(right), type);
    if (kind == Node::Kind::divide && is_complex(type)) {
        return call_with(type == DataType::complex8 ? "CDVD#" : "CDDVD#", type, std::move(left), std::move(right));
    }
    return operation(kind, type, std::move(left), std::move(right));
}

/// A literal is compared in the length of the variable, so that one character can match a short one.
Node compared_as(Node node, const Node& other, DataType type) {
    if (node.kind == Node::Kind::literal && other.kind == Node::Kind::convert) {
        node = converted(std::move(node), other.operands.front().type);
        node.value &= node.type == DataType::logical1 ? 0xFF : -1;
    }
    return converted(std::move(node), type);
}

Node comparison(Unit& unit, const Expression& expression, Condition condition) {
    Node left = value_node(unit, expression.operands[0]);
    Node right = value_node(unit, expression.operands[1]);
    const DataType type = common_type(left, right);
    const bool literal = left.kind == Node::Kind::literal || right.kind == Node::Kind::literal;
    if (is_complex(type) || (!literal && is_logical(left.type) != is_logical(right.type))) {
        reject(Message::illegal_type, expression.position, "THESE VALUES CANNOT BE COMPARED");
    }
    left = compared_as(std::move(left), right, type);
    right = compared_as(std::move(right), left, type);
    Node node = operation(Node::Kind::compare, DataType::logical4, std::move(left), std::move(right));
    node.value = static_cast<std::int32_t>(condition);
    return node;
}

Node logical_operation(Unit& unit, const Expression& expression, Node::Kind kind) {
    Node left = logical_node(unit, expression.operands[0]);
    return operation(kind, DataType::logical4, std::move(left), logical_node(unit, expression.operands[1]));
}

Node named_value(Unit& unit, const Expression& expression) {
    const bool is_array = unit.symbol(name_of(expression)).is_array();
    if (expression.kind == Written::name && is_array) {
        reject(Message::subscript, expression.position, "THE ARRAY " + expression.text + " NEEDS SUBSCRIPTS");
    }
    Node node = expression.kind == Written::reference && !is_array ? function_node(unit, expression)
                                                                   : variable_node(unit, expression);
    const DataType type = working_type(node.type);
    return converted(std::move(node), type);
}

} // namespace

Node constant_node(const Expression& expression) {
    switch (expression.kind) {
    case Written::integer:
        return integer_node(parse_number(expression.text).value());
    case Written::real:
        return real_constant(expression.text, DataType::real4);
    case Written::double_precision:
        return real_constant(expression.text, DataType::real8);
    case Written::logical:
        return {.type = DataType::logical4, .value = expression.text == "T" ? 1 : 0};
    case Written::complex:
        return complex_constant_node(expression);
    case Written::plus:
        return constant_node(expression.operands.front());
    case Written::negate:
        return negated(constant_node(expression.operands.front()));
    default:
        return literal_node(expression.text);
    }
}

Node value_node(Unit& unit, const Expression& expression) {
    switch (expression.kind) {
    case Written::name:
    case Written::reference:
        return named_value(unit, expression);
    case Written::parentheses:
        return value_node(unit, expression.operands.front());
    case Written::plus:
        return arithmetic_node(unit, expression.operands.front());
    case Written::negate:
        return negated(arithmetic_node(unit, expression.operands.front()));
    case Written::add:
        return arithmetic_operation(unit, expression, Node::Kind::add);
    case Written::subtract:
        return arithmetic_operation(unit, expression, Node::Kind::subtract);
    case Written::multiply:
        return arithmetic_operation(unit, expression, Node::Kind::multiply);
    case Written::divide:
        return arithmetic_operation(unit, expression, Node::Kind::divide);
    case Written::power:
        return power_node(unit, expression);
    case Written::less:
        return comparison(unit, expression, Condition::low);
    case Written::less_or_equal:
        return comparison(unit, expression, Condition::not_high);
    case Written::equal:
        return comparison(unit, expression, Condition::equal);
    case Written::not_equal:
        return comparison(unit, expression, Condition::not_equal);
    case Written::greater:
        return comparison(unit, expression, Condition::high);
    case Written::greater_or_equal:
        return comparison(unit, expression, Condition::not_low);
    case Written::logical_not:
        return operation(Node::Kind::logical_not, DataType::logical4, logical_node(unit, expression.operands.front()));
    case Written::logical_and:
        return logical_operation(unit, expression, Node::Kind::logical_and);
    case Written::logical_or:
        return logical_operation(unit, expression, Node::Kind::logical_or);
    default:
        return constant_node(expression);
    }
}

Node arithmetic_node(Unit& unit, const Expression& expression) {
    Node node = value_node(unit, expression);
    if (is_logical(node.type)) {
        reject(Message::illegal_type, expression.position, "A NUMBER IS NEEDED, NOT A LOGICAL VALUE");
    }
    return node.kind == Node::Kind::literal ? converted(std::move(node), DataType::integer4) : std::move(node);
}

Node logical_node(Unit& unit, const Expression& expression) {
    Node node = value_node(unit, expression);
    if (!is_logical(node.type)) {
        reject(Message::illegal_type, expression.position, "A LOGICAL VALUE IS NEEDED");
    }
    return node;
}

Node index_node(Unit& unit, const Expression& expression) {
    return converted(arithmetic_node(unit, expression), DataType::integer4);
}

Node assigned_node(Unit& unit, const Expression& expression, DataType type) {
    if (expression.kind == Written::literal) {
        return converted(converted(constant_node(expression), type), working_type(type));
    }
    return is_logical(type) ? logical_node(unit, expression)
                            : converted(arithmetic_node(unit, expression), working_type(type));
}

Node variable_node(Unit& unit, const Expression& expression) {
    Symbol& symbol = unit.variable(name_of(expression));
    if (expression.kind == Written::name) {
        return place_node(symbol);
    }
    if (!symbol.is_array()) {
        reject(Message::undimensioned, expression.position, symbol.name + " IS NOT AN ARRAY");
    }
    return element_node(unit, symbol, expression);
}

Node argument_node(Unit& unit, const Expression& expression) {
    if (expression.kind == Written::name || expression.kind == Written::reference) {
        Symbol& symbol = unit.symbol(name_of(expression));
        if (expression.kind == Written::name && symbol.role == Symbol::Role::procedure) {
            return {.kind = Node::Kind::procedure, .symbol = &procedure_symbol(unit, name_of(expression))};
        }
        if (expression.kind == Written::name || symbol.is_array()) {
            symbol.changed = true;
            return variable_node(unit, expression);
        }
    }
    Node node = value_node(unit, expression);
    if (node.kind != Node::Kind::place) {
        return node;
    }
    // A variable in parentheses is an expression, so the subprogram gets a copy.
    const DataType type = node.type;
    return operation(Node::Kind::convert, type, std::move(node));
}

Symbol& procedure_symbol(Unit& unit, const Name& name) {
    Symbol& symbol = unit.symbol(name);
    if (symbol.role != Symbol::Role::open && symbol.role != Symbol::Role::procedure) {
        reject(Message::id_conflict, name.position, name.text + " IS NOT A SUBPROGRAM OR AN ARRAY");
    }
    if (std::ranges::any_of(unit.entries, [&](const Entry& entry) { return entry.name.text == name.text; })) {
        reject(Message::id_conflict, name.position, name.text + " CANNOT CALL ITSELF");
    }
    symbol.role = Symbol::Role::procedure;
    symbol.used = true;
    if (symbol.address.area == Area::none) {
        symbol.address = symbol.dummy ? unit.code.reserve(Area::scalars, 4, 4)
                                      : unit.code.address_of(unit.code.outside(name.text, false));
    }
    return symbol;
}

} // namespace glasshouse::language::fortran
