#include "engine/language/assembler/code/base_registers.hpp"

namespace glasshouse::language::assembler {

namespace {

constexpr std::int32_t base_range = 4096;

std::size_t read_general_register(Cursor& in, Evaluator& evaluator) {
    return static_cast<std::size_t>(evaluator.absolute(in, 0, 15, Message::register_specification));
}

} // namespace

void BaseRegisters::use(Cursor& in, Evaluator& evaluator) {
    Value base = evaluator.expression(in);
    if (base.complex()) {
        in.fail(Message::relocatability);
    }
    in.expect(',');
    do {
        const std::size_t number = read_general_register(in, evaluator);
        if (evaluator.spoiled()) {
            return;
        }
        // Register 0 always stands for zero.
        base.number = number == 0 ? 0 : base.number;
        contents_[number] = base;
        base.number = static_cast<std::int32_t>(std::int64_t{base.number} + base_range);
    } while (in.take(','));
    in.expect_end();
}

void BaseRegisters::drop(Cursor& in, Evaluator& evaluator) {
    if (in.done() || in.rest() == ",") {
        contents_ = {};
        return;
    }
    const char* unused = nullptr;
    do {
        const char* start = in.place();
        if (!std::exchange(contents_[read_general_register(in, evaluator)], std::nullopt)) {
            unused = start;
        }
    } while (in.take(','));
    in.expect_end();
    if (unused != nullptr) {
        throw Fault{Message::register_not_used, {}, unused};
    }
}

/// The least displacement wins, and then the highest register.
std::uint16_t BaseRegisters::resolve(const Value& address, const char* near) const {
    if (address.complex()) {
        throw Fault{Message::relocatability, {}, near};
    }
    std::int64_t least = address.absolute() && address.number >= 0 ? std::min(address.number, base_range) : base_range;
    std::int64_t chosen = 0;
    for (std::size_t number = 0; number < contents_.size(); ++number) {
        const auto& base = contents_[number];
        if (base && base->section() == address.section()) {
            const std::int64_t displacement = std::int64_t{address.number} - base->number;
            if (displacement >= 0 && displacement <= least) {
                least = displacement;
                chosen = static_cast<std::int64_t>(number);
            }
        }
    }
    if (least == base_range) {
        throw Fault{Message::addressability, {}, near};
    }
    return static_cast<std::uint16_t>(chosen * base_range + least);
}

StorageOperand BaseRegisters::read_operand(Cursor& in, Evaluator& evaluator, StorageOperand::Extra extra) const {
    using Extra = StorageOperand::Extra;
    const char* start = in.place();
    StorageOperand operand{.address = evaluator.expression(in)};
    const bool indexed = extra == Extra::index;
    const std::int32_t longest = extra == Extra::length ? 256 : 16;
    std::int32_t inner = indexed || extra == Extra::none ? 0 : static_cast<std::int32_t>(operand.address.length);
    std::optional<std::size_t> base;
    if (in.take('(')) {
        if (extra != Extra::none && in.peek() != ',') {
            inner = indexed ? static_cast<std::int32_t>(read_general_register(in, evaluator))
                            : evaluator.absolute(in, 0, longest, Message::length, Message::relocatable_length);
        }
        if (extra == Extra::none || in.take(',')) {
            base = read_general_register(in, evaluator);
        }
        in.expect(')');
    }
    if (evaluator.spoiled()) {
        return {};
    }
    if (inner > longest) {
        throw Fault{Message::length, {}, start};
    }
    operand.extra = static_cast<Byte>(indexed ? inner : std::max(inner - 1, 0));
    operand.implicit = !base;
    if (!base) {
        operand.field = resolve(operand.address, start);
    } else if (operand.address.absolute() && operand.address.number >= 0 && operand.address.number < base_range) {
        operand.field = static_cast<std::uint16_t>(*base << 12U | static_cast<std::size_t>(operand.address.number));
    } else {
        throw Fault{operand.address.absolute() ? Message::displacement : Message::relocatability, {}, start};
    }
    return operand;
}

} // namespace glasshouse::language::assembler
