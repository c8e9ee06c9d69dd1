// An element's address, as a constant, a sum of simple terms that a register can keep, and whatever is left.

#include "engine/language/fortran/compiler/analysis/node.hpp"

#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

std::int32_t wrapped_product(std::int32_t one, std::int32_t other) {
    return static_cast<std::int32_t>(std::int64_t{one} * other);
}

const Symbol* simple_integer(const Node& node) {
    const Node& inner = node.kind == Node::Kind::convert ? node.operands.front() : node;
    const bool simple = inner.kind == Node::Kind::place && is_integer(inner.type) && !inner.symbol->is_array() &&
                        !inner.symbol->is_indirect();
    return simple ? inner.symbol : nullptr;
}

Node integer_operation(Node::Kind kind, Node left, Node right) {
    return operation(kind, DataType::integer4, std::move(left), std::move(right));
}

void add_remainder(Node& element, Node part, std::int32_t factor, Symbol* stride) {
    if (stride != nullptr) {
        part = integer_operation(Node::Kind::multiply, std::move(part), place_node(*stride));
    }
    if (factor != 1) {
        part = integer_operation(Node::Kind::multiply, std::move(part), integer_node(factor));
    }
    element.calls = element.calls || part.calls;
    if (element.operands.empty()) {
        element.operands.push_back(std::move(part));
    } else {
        element.operands[0] = integer_operation(Node::Kind::add, std::move(element.operands[0]), std::move(part));
    }
}

/// Adds `part` times `factor`, and times `stride` if there is one, to the element's address.
void add_part(Node& element, Node part, std::int32_t factor, Symbol* stride) {
    using enum Node::Kind;
    if (part.kind == constant && stride == nullptr) {
        element.value = static_cast<std::int32_t>(element.value + std::int64_t{part.value} * factor);
    } else if (part.kind == constant) {
        element.terms.push_back({stride, wrapped_product(part.value, factor)});
    } else if (const Symbol* variable = simple_integer(part)) {
        element.terms.push_back({variable, factor, stride});
    } else if (part.kind == add || part.kind == subtract) {
        add_part(element, std::move(part.operands[0]), factor, stride);
        add_part(element, std::move(part.operands[1]), wrapped_product(factor, part.kind == add ? 1 : -1), stride);
    } else if (part.kind == multiply && (part.operands[0].kind == constant || part.operands[1].kind == constant)) {
        const std::size_t number = part.operands[0].kind == constant ? 0 : 1;
        add_part(element, std::move(part.operands[1 - number]), wrapped_product(factor, part.operands[number].value),
                 stride);
    } else {
        add_remainder(element, std::move(part), factor, stride);
    }
}

/// For SUBCHK: the library sees the element's number, and hands it back.
Node checked_element(Unit& unit, Symbol& array, const Expression& reference) {
    Node number = index_node(unit, reference.operands.back());
    for (std::size_t index = array.bounds.size() - 1; index-- > 0;) {
        const Bound& bound = array.bounds[index];
        number = integer_operation(Node::Kind::subtract, std::move(number), integer_node(1));
        number =
            integer_operation(Node::Kind::multiply, std::move(number),
                              bound.variable == nullptr ? integer_node(bound.extent)
                                                        : converted(place_node(*bound.variable), DataType::integer4));
        number = integer_operation(Node::Kind::add, std::move(number), index_node(unit, reference.operands[index]));
    }
    std::vector<Node> arguments{integer_node(unit.debugging.unit), literal_node(array.name), element_count(array)};
    arguments.push_back(std::move(number));
    Node element = place_node(array);
    element.value = -size_of(array.type);
    add_remainder(element, library_call("DBGSC#", DataType::integer4, std::move(arguments)), size_of(array.type),
                  nullptr);
    return element;
}

} // namespace

Node element_node(Unit& unit, Symbol& array, const Expression& reference) {
    if (reference.operands.size() != array.bounds.size()) {
        reject(
            Message::subscript, reference.position,
            fmt::format("{} HAS {} DIMENSION{}", array.name, array.bounds.size(), array.bounds.size() > 1 ? "S" : ""));
    }
    if (Debugging::covers(unit.debugging.subscripts, array)) {
        return checked_element(unit, array, reference);
    }
    Node element{.kind = Node::Kind::place, .type = array.type, .symbol = &array};
    std::int32_t stride = size_of(array.type);
    for (std::size_t index = 0; index < array.bounds.size(); ++index) {
        const Bound& bound = array.bounds[index];
        add_part(element, index_node(unit, reference.operands[index]), bound.stride == nullptr ? stride : 1,
                 bound.stride);
        if (!array.dummy) {
            add_part(element, integer_node(-1), stride, nullptr);
        }
        stride = wrapped_product(stride, bound.extent);
    }
    if (array.dummy) {
        element.terms.push_back({array.origin});
    }
    return element;
}

} // namespace glasshouse::language::fortran
