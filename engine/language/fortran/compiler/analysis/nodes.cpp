#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/analysis/node.hpp"

#include <algorithm>

namespace glasshouse::language::fortran {

namespace {

constexpr std::uint64_t left_half = 0xFFFFFFFF00000000;

std::uint64_t shortened(std::uint64_t bits, DataType type) {
    return part_of(type) == DataType::real4 ? bits & left_half : bits;
}

Node literal_as(const Node& literal, DataType type) {
    const Bytes bytes = ebcdic::encode(padded(literal.text, 24));
    Node constant{Node::Kind::constant, type};
    const int size = size_of(part_of(type));
    constant.real = shortened(boost::endian::load_big_u64(bytes.data()), type);
    constant.imaginary = shortened(boost::endian::load_big_u64(bytes.data() + size), type);
    constant.value = static_cast<std::int32_t>(load32(bytes, 0)) >> (8 * std::max(4 - size, 0));
    return constant;
}

Node constant_as(Node constant, DataType type) {
    if (is_integer(constant.type) && !is_integer(type)) {
        constant.real = to_hex_float(constant.value, DataType::real8);
    } else if (!is_integer(constant.type) && is_integer(type)) {
        const long double value = std::clamp(from_hex_float(constant.real), -0x1p62L, 0x1p62L);
        constant.value = static_cast<std::int32_t>(static_cast<std::int64_t>(value));
    }
    constant.real = shortened(constant.real, type);
    constant.imaginary = is_complex(type) && is_complex(constant.type) ? shortened(constant.imaginary, type) : 0;
    constant.type = type;
    return constant;
}

} // namespace

Node integer_node(std::int64_t value) {
    return {.value = static_cast<std::int32_t>(value)};
}

Node literal_node(std::string text) {
    return {.kind = Node::Kind::literal, .text = std::move(text)};
}

Node place_node(Symbol& symbol) {
    Node node{.kind = Node::Kind::place, .type = symbol.type, .symbol = &symbol};
    if (symbol.is_indirect()) {
        node.terms.push_back({symbol.pointer});
    }
    return node;
}

Node operation(Node::Kind kind, DataType type, Node operand) {
    Node node{kind, type, operand.calls || is_complex(type) || is_complex(operand.type)};
    node.operands.reserve(2);
    node.operands.push_back(std::move(operand));
    return node;
}

Node operation(Node::Kind kind, DataType type, Node left, Node right) {
    Node node = operation(kind, type, std::move(left));
    node.calls = node.calls || right.calls;
    node.operands.push_back(std::move(right));
    return node;
}

Node library_call(std::string name, DataType type, std::vector<Node> arguments) {
    return {.kind = Node::Kind::call,
            .type = type,
            .calls = true,
            .text = std::move(name),
            .operands = std::move(arguments)};
}

Node converted(Node node, DataType type) {
    if (node.kind == Node::Kind::literal) {
        return literal_as(node, type);
    }
    if (node.type == type) {
        return node;
    }
    if (node.kind == Node::Kind::constant) {
        return constant_as(std::move(node), type);
    }
    if (is_complex(type) && !is_complex(node.type)) {
        return operation(Node::Kind::make_complex, type, converted(std::move(node), part_of(type)),
                         Node{Node::Kind::constant, part_of(type)});
    }
    if (is_complex(node.type) && !is_complex(type) && type != part_of(node.type)) {
        const DataType part = part_of(node.type);
        node = operation(Node::Kind::convert, part, std::move(node));
    }
    return operation(Node::Kind::convert, type, std::move(node));
}

DataType working_type(DataType type) {
    if (is_logical(type)) {
        return DataType::logical4;
    }
    return is_integer(type) ? DataType::integer4 : type;
}

Bytes constant_bytes(const Node& constant) {
    const int size = size_of(part_of(constant.type));
    if (is_integer(constant.type) || is_logical(constant.type)) {
        return leading_bytes(static_cast<std::uint64_t>(constant.value) << (64 - 8 * size), size);
    }
    Bytes bytes = leading_bytes(constant.real, size);
    if (is_complex(constant.type)) {
        append(bytes, leading_bytes(constant.imaginary, size));
    }
    return bytes;
}

Node element_count(const Symbol& array) {
    Node count = integer_node(array.elements());
    for (const Bound& bound : array.bounds) {
        if (bound.variable != nullptr) {
            count = operation(Node::Kind::multiply, DataType::integer4,
                              converted(place_node(*bound.variable), DataType::integer4), std::move(count));
        }
    }
    return count;
}

} // namespace glasshouse::language::fortran
