// Registers, operands and logical expressions.

#include "engine/language/fortran/compiler/generation/evaluator.hpp"

#include <bit>

namespace glasshouse::language::fortran {

namespace {

constexpr unsigned value_registers = 0b111100;
constexpr unsigned floating_registers = 0b1010101;

/// Instructions widen a halfword or a byte as they fetch it.
const Node& unwidened(const Node& node) {
    const bool widens = node.kind == Node::Kind::convert && node.operands.front().kind == Node::Kind::place &&
                        working_type(node.operands.front().type) == node.type;
    return widens ? node.operands.front() : node;
}

/// Whether it can be an instruction's operand without taking a value register.
bool is_leaf(const Node& node) {
    const Node& inner = unwidened(node);
    return inner.kind == Node::Kind::constant ||
           (inner.kind == Node::Kind::place && inner.operands.empty() && inner.type != DataType::logical1);
}

bool is_zero(const Node& node) {
    return node.kind == Node::Kind::constant && (is_real(node.type) ? node.real == 0 : node.value == 0);
}

} // namespace

void Evaluator::begin_statement() {
    busy_general_ = 0;
    busy_floating_ = 0;
    temporaries_used_ = 0;
}

void Evaluator::place(Address label) {
    code_.place(label);
    forget();
}

Byte Evaluator::allocate(DataType type) {
    unsigned& busy = is_real(type) ? busy_floating_ : busy_general_;
    const int number = std::countr_zero((is_real(type) ? floating_registers : value_registers) & ~busy);
    busy |= 1U << number;
    return static_cast<Byte>(number);
}

void Evaluator::release(DataType type, Byte number) {
    if (!is_complex(type)) {
        (is_real(type) ? busy_floating_ : busy_general_) &= ~(1U << number);
    }
}

void Evaluator::release(const Operand& operand) {
    if (operand.in_register) {
        release(operand.type, *operand.in_register);
    } else {
        release(DataType::integer4, operand.address.index);
    }
}

bool Evaluator::has_two_free(DataType type) const {
    return std::popcount(is_real(type) ? busy_floating_ : busy_general_) <= 2;
}

Address Evaluator::temporary() {
    if (temporaries_used_ == temporaries_.size()) {
        temporaries_.push_back(code_.reserve(Area::scalars, size_of(DataType::complex16), 8));
    }
    return temporaries_[temporaries_used_++];
}

Byte Evaluator::fetch(const Operand& operand) {
    if (operand.in_register) {
        return *operand.in_register;
    }
    if (operand.type == DataType::logical1) {
        const Byte number = allocate(operand.type);
        code_.load_number(number, 0);
        code_.storage(Op::ic, number, operand.address);
        release(operand);
        return number;
    }
    release(operand);
    if (is_complex(operand.type)) {
        const DataType part = part_of(operand.type);
        code_.storage(Verb::load, part, 0, operand.address);
        code_.storage(Verb::load, part, 2, operand.address + size_of(part));
        return 0;
    }
    const Byte number = allocate(operand.type);
    code_.storage(Verb::load, operand.type, number, operand.address);
    return number;
}

void Evaluator::put(DataType type, Byte from, Address to) {
    code_.store(part_of(type), from, to);
    if (is_complex(type)) {
        code_.store(part_of(type), 2, to + size_of(part_of(type)));
    }
    release(type, from);
}

Evaluator::Operand Evaluator::operand(const Node& node) {
    const Node& inner = unwidened(node);
    if (inner.kind == Node::Kind::constant) {
        return {inner.type, {}, code_.constant(constant_bytes(inner))};
    }
    if (inner.kind == Node::Kind::place && inner.type != DataType::logical1) {
        return {inner.type, {}, address_of(inner)};
    }
    return {node.type, load(node)};
}

Byte Evaluator::load(const Node& node) {
    using enum Node::Kind;
    const Node& inner = unwidened(node);
    if (inner.kind == Node::Kind::place) {
        return fetch({inner.type, {}, address_of(inner)});
    }
    if (node.kind == Node::Kind::call || node.kind == local_call) {
        Evaluator::call(node);
        return take_result(node.type);
    }
    if (node.kind == constant) {
        if (is_complex(node.type) || (is_real(node.type) && !is_zero(node))) {
            return fetch(operand(node));
        }
        const Byte number = allocate(node.type);
        if (is_real(node.type)) {
            code_.registers(Verb::subtract, node.type, number, number);
        } else {
            code_.load_number(number, node.value);
        }
        return number;
    }
    if (is_complex(node.type)) {
        load_complex(node);
        return 0;
    }
    if (node.kind >= compare) {
        return load_truth(node);
    }
    return node.operands.size() == 1 ? load_unary(node) : load_arithmetic(node);
}

Evaluator::Pair Evaluator::both(const Node& node, bool commutative) {
    const Node& left = node.operands[0];
    const Node& right = node.operands[1];
    const DataType type = left.type;
    if (is_leaf(left) && !is_leaf(right)) {
        const Byte second = load(right);
        return commutative ? Pair{second, operand(left)} : Pair{load(left), {type, second}};
    }
    const Byte first = load(left);
    if (is_leaf(right) || (has_two_free(type) && !(is_real(type) && right.calls))) {
        return {first, operand(right)};
    }
    const Operand kept{type, {}, temporary()};
    put(type, first, kept.address);
    const Byte second = load(right);
    return commutative ? Pair{second, kept} : Pair{fetch(kept), {type, second}};
}

void Evaluator::apply(Verb verb, Byte to, const Operand& operand) {
    if (operand.in_register) {
        code_.registers(verb, operand.type, to, *operand.in_register);
    } else {
        code_.storage(verb, operand.type, to, operand.address);
    }
}

Byte Evaluator::load_truth(const Node& node) {
    const Address untrue = code_.new_label();
    const Address done = code_.new_label();
    jump_if(node, false, untrue);
    const Byte number = allocate(node.type);
    code_.load_number(number, 1);
    code_.branch(Condition::always, done);
    place(untrue);
    code_.load_number(number, 0);
    place(done);
    return number;
}

void Evaluator::jump_if(const Node& condition, bool sense, Address label) {
    using enum Node::Kind;
    if (condition.kind == logical_not) {
        jump_if(condition.operands[0], !sense, label);
    } else if (condition.kind == logical_and || condition.kind == logical_or) {
        const bool deciding = condition.kind == logical_or;
        const Address decided = sense == deciding ? label : code_.new_label();
        jump_if(condition.operands[0], deciding, decided);
        jump_if(condition.operands[1], sense, label);
        if (sense != deciding) {
            Evaluator::place(decided);
        }
    } else if (condition.kind == compare) {
        if (is_zero(condition.operands[1])) {
            test(condition.operands[0]);
        } else {
            const Pair pair = both(condition, false);
            apply(Verb::compare, pair.left, pair.right);
            release(condition.operands[0].type, pair.left);
            release(pair.right);
        }
        const auto holds = static_cast<Condition>(condition.value);
        code_.branch(sense ? holds : opposite(holds), label);
    } else {
        test(condition);
        code_.branch(sense ? Condition::not_equal : Condition::equal, label);
    }
}

void Evaluator::test(const Node& value) {
    const Byte number = load(value);
    if (!is_real(value.type) || (value.kind != Node::Kind::add && value.kind != Node::Kind::subtract)) {
        code_.registers(Verb::test, value.type, number, number);
    }
    release(value.type, number);
}

void Evaluator::assign(const Node& target, const Node& value) {
    // A subscript that takes work comes first, since it may need the floating-point registers.
    if (target.operands.empty()) {
        const Byte number = load(value);
        put(target.type, number, address_of(target));
    } else {
        const Address address = address_of(target);
        put(target.type, load(value), address);
        release(DataType::integer4, address.index);
    }
    note_store(*target.symbol);
}

void Evaluator::load_integer(Byte into, const Node& value) {
    const Operand source = operand(value);
    apply(Verb::load, into, source);
    release(source);
}

void Evaluator::load_result(const Node& value) {
    const Byte number = load(value);
    if (number != reg::result) {
        code_.registers(Verb::load, value.type, reg::result, number);
    }
    release(value.type, number);
}

bool Evaluator::is_static(const Node& node) {
    return node.kind == Node::Kind::place && node.terms.empty() && node.operands.empty();
}

Address Evaluator::in_storage(const Node& value) {
    if (value.kind == Node::Kind::constant || is_static(value)) {
        return value.kind == Node::Kind::constant ? operand(value).address : address_of(value);
    }
    const Byte number = load(value);
    const Address address = temporary();
    put(value.type, number, address);
    return address;
}

} // namespace glasshouse::language::fortran
