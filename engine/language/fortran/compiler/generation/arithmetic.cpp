#include "engine/language/fortran/compiler/generation/evaluator.hpp"

#include <bit>

namespace glasshouse::language::fortran {

namespace {

/// Zeros whose exponents put the units digit at the right of a long and of a short fraction.
constexpr std::uint64_t long_units = 0x4E00000000000000;
constexpr std::uint64_t short_units = 0x4600000000000000;
/// 2**31, scaled so: an integer with its sign bit inverted is too large by this much.
constexpr std::uint64_t integer_bias = 0x4E00000080000000;
/// Adding this drops a number's fraction, and leaves the two's complement of the rest in the right half.
constexpr std::uint64_t fixing_constant = 0x4F08000000000000;

} // namespace

void Evaluator::scale(Byte number, std::int32_t factor) {
    if (factor > 1 && std::has_single_bit(static_cast<unsigned>(factor))) {
        code_.storage(Op::sll, number, Address::number(std::countr_zero(static_cast<unsigned>(factor))));
    } else if (factor != static_cast<std::int16_t>(factor)) {
        multiply(number, {DataType::integer4, {}, code_.word(factor)});
    } else if (factor != 1) {
        code_.storage(Op::mh, number, code_.word(factor) + 2);
    }
}

void Evaluator::multiply(Byte number, const Operand& by) {
    if (is_real(by.type) || (by.type == DataType::integer2 && !by.in_register)) {
        apply(Verb::multiply, number, by);
    } else if (number == 1) {
        apply(Verb::multiply, 0, by);
    } else {
        code_.registers(Op::lr, 1, number);
        apply(Verb::multiply, 0, by);
        code_.registers(Op::lr, number, 1);
    }
}

void Evaluator::divide(Byte number, const Operand& by, bool remainder) {
    if (is_real(by.type) && !remainder) {
        apply(Verb::divide, number, by);
    } else if (is_real(by.type)) {
        const Address dividend = temporary();
        code_.store(by.type, number, dividend);
        apply(Verb::divide, number, by);
        truncate(by.type, number);
        apply(Verb::multiply, number, by);
        code_.registers(Verb::complement, by.type, number, number);
        code_.storage(Verb::add, by.type, number, dividend);
    } else {
        Operand divisor = by;
        if (by.type == DataType::integer2) {
            apply(Verb::load, reg::link, by);
            divisor = {DataType::integer4, reg::link};
        }
        code_.registers(Op::lr, 0, number);
        code_.storage(Op::srda, 0, Address::number(32));
        apply(Verb::divide, 0, divisor);
        code_.registers(Op::lr, number, remainder ? 0 : 1);
    }
}

void Evaluator::truncate(DataType type, Byte number) {
    code_.storage(Verb::align, type, number, code_.doubleword(type == DataType::real8 ? long_units : short_units));
    code_.storage(Verb::add, type, number, code_.doubleword(0));
}

void Evaluator::raise(DataType type, Byte number, std::int32_t exponent) {
    const auto bits = static_cast<unsigned>(exponent);
    const Operand base{type, allocate(type)};
    if (!std::has_single_bit(bits)) {
        code_.registers(Verb::load, type, *base.in_register, number);
    }
    for (unsigned bit = std::bit_floor(bits) >> 1U; bit != 0; bit >>= 1U) {
        multiply(number, {type, number});
        if ((bits & bit) != 0) {
            multiply(number, base);
        }
    }
    release(base);
}

Byte Evaluator::load_arithmetic(const Node& node) {
    using enum Node::Kind;
    if (node.kind == Node::Kind::multiply && is_integer(node.type)) {
        for (const std::size_t side : {1U, 0U}) {
            if (node.operands[side].kind == constant) {
                const Byte number = load(node.operands[1 - side]);
                scale(number, node.operands[side].value);
                return number;
            }
        }
    }
    auto [left, right] = both(node, node.kind == add || node.kind == Node::Kind::multiply);
    if (node.kind == add || node.kind == subtract) {
        apply(node.kind == add ? Verb::add : Verb::subtract, left, right);
    } else if (node.kind == Node::Kind::multiply) {
        Evaluator::multiply(left, right);
    } else if (node.kind == Node::Kind::divide || node.kind == remainder) {
        Evaluator::divide(left, right, node.kind == remainder);
    } else {
        // What is skipped leaves the index registers alone, so they need not be forgotten.
        const Address done = code_.new_label();
        if (node.kind == sign) {
            right = {node.type, fetch(right)};
            code_.registers(Verb::positive, node.type, left, left);
            apply(Verb::test, *right.in_register, right);
            code_.branch(Condition::not_low, done);
            code_.registers(Verb::complement, node.type, left, left);
        } else if (node.kind == difference) {
            apply(Verb::subtract, left, right);
            code_.branch(Condition::high, done);
            code_.registers(Verb::subtract, node.type, left, left);
        } else {
            apply(Verb::compare, left, right);
            code_.branch(node.kind == maximum ? Condition::not_low : Condition::not_high, done);
            apply(Verb::load, left, right);
        }
        code_.place(done);
    }
    release(right);
    return left;
}

Byte Evaluator::load_unary(const Node& node) {
    if (node.kind == Node::Kind::convert) {
        return load_converted(node);
    }
    const Byte number = load(node.operands.front());
    switch (node.kind) {
    case Node::Kind::imaginary_part:
        code_.registers(Verb::load, node.type, 0, 2);
        return take_result(node.type);
    case Node::Kind::truncate:
        truncate(node.type, number);
        break;
    case Node::Kind::power:
        raise(node.type, number, node.value);
        break;
    default:
        code_.registers(node.kind == Node::Kind::negate ? Verb::complement : Verb::positive, node.type, number, number);
    }
    return number;
}

Byte Evaluator::widened(const Node& node) {
    if (node.type == DataType::real8) {
        return load(node);
    }
    const Operand source = operand(node);
    const Byte number = allocate(DataType::real8);
    code_.registers(Op::sdr, number, number);
    apply(Verb::load, number, source);
    release(source);
    return number;
}

Byte Evaluator::load_converted(const Node& node) {
    const Node& from = node.operands.front();
    if (is_complex(from.type)) {
        load(from);
        return take_result(node.type);
    }
    if (is_real(from.type) && is_real(node.type)) {
        return node.type == DataType::real8 ? widened(from) : load(from);
    }
    if (is_real(from.type)) {
        const Byte number = widened(from);
        const Address fixed = temporary();
        code_.storage(Verb::add, DataType::real8, number, code_.doubleword(fixing_constant));
        put(DataType::real8, number, fixed);
        return fetch({node.type, {}, fixed + (8 - size_of(node.type))});
    }
    const Byte integer = load(from);
    if (!is_real(node.type)) {
        return integer;
    }
    // The longer constant is one that nothing else uses, so its second word is free to be changed.
    Bytes frame = leading_bytes(long_units, 8);
    frame.resize(12);
    const Address unnormalized = code_.constant(frame);
    code_.storage(Op::x, integer, code_.doubleword(integer_bias) + 4);
    put(DataType::integer4, integer, unnormalized + 4);
    const Byte number = fetch({DataType::real8, {}, unnormalized});
    code_.storage(Verb::subtract, DataType::real8, number, code_.doubleword(integer_bias));
    return number;
}

void Evaluator::load_complex(const Node& node) {
    const DataType part = part_of(node.type);
    const Node& first = node.operands.front();
    if (node.kind == Node::Kind::make_complex) {
        const Address imaginary = in_storage(node.operands[1]);
        load_result(first);
        code_.storage(Verb::load, part, 2, imaginary);
    } else if (node.operands.size() == 2) {
        complex_operation(node);
    } else if (node.kind == Node::Kind::convert && size_of(node.type) > size_of(first.type)) {
        const Address narrow = in_storage(first);
        code_.registers(Op::sdr, 0, 0);
        code_.registers(Op::sdr, 2, 2);
        fetch({first.type, {}, narrow});
    } else {
        load(first);
        if (node.kind == Node::Kind::negate) {
            code_.registers(Verb::complement, part, 0, 0);
        }
        if (node.kind != Node::Kind::convert) {
            code_.registers(Verb::complement, part, 2, 2);
        }
    }
}

void Evaluator::complex_operation(const Node& node) {
    const DataType part = part_of(node.type);
    const Address real = in_storage(node.operands[1]);
    const Address imaginary = real + size_of(part);
    load(node.operands[0]);
    if (node.kind != Node::Kind::multiply) {
        const Verb verb = node.kind == Node::Kind::add ? Verb::add : Verb::subtract;
        code_.storage(verb, part, 0, real);
        code_.storage(verb, part, 2, imaginary);
        return;
    }
    code_.registers(Verb::load, part, 4, 0);
    code_.registers(Verb::load, part, 6, 2);
    code_.storage(Verb::multiply, part, 0, real);
    code_.storage(Verb::multiply, part, 6, imaginary);
    code_.registers(Verb::subtract, part, 0, 6);
    code_.storage(Verb::multiply, part, 2, real);
    code_.storage(Verb::multiply, part, 4, imaginary);
    code_.registers(Verb::add, part, 2, 4);
}

} // namespace glasshouse::language::fortran
