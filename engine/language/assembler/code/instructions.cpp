// The second pass's work on machine instructions.

#include "engine/language/assembler/code/encoder.hpp"

namespace glasshouse::language::assembler {

namespace {

unsigned read_register(Cursor& in, Evaluator& evaluator, RegisterKind kind) {
    const char* start = in.place();
    const auto number = static_cast<unsigned>(evaluator.absolute(in, 0, 15, Message::register_specification));
    const unsigned allowed_bits = kind == RegisterKind::floating ? 6 : 4;
    const bool wrong =
        kind == RegisterKind::even ? number % 2 != 0 : kind != RegisterKind::general && (number & ~allowed_bits) != 0;
    if (wrong) {
        throw Fault{Message::register_specification, {}, start};
    }
    return number;
}

unsigned read_immediate(Cursor& in, Evaluator& evaluator) {
    return static_cast<unsigned>(evaluator.absolute(in, 0, 255, Message::immediate_field));
}

} // namespace

void Encoder::instruction(Cursor& in, Evaluator& evaluator) {
    using Extra = StorageOperand::Extra;
    const Operation& operation = *statement_->operation;
    evaluator.location_length = operation.length();
    evaluator.literals = statement_->literals;
    const auto leading_register = [&](std::size_t which) {
        const unsigned number = read_register(in, evaluator, operation.registers[which]);
        in.expect(',');
        return number;
    };
    unsigned second_byte = 0;
    switch (operation.form) {
    case Form::r:
        second_byte = read_register(in, evaluator, RegisterKind::general) << 4U;
        break;
    case Form::i:
        second_byte = read_immediate(in, evaluator);
        break;
    case Form::rr:
        second_byte = leading_register(0) << 4U;
        [[fallthrough]];
    case Form::branch_register:
        second_byte |= read_register(in, evaluator, operation.registers[1]);
        break;
    case Form::rx:
        second_byte = leading_register(0) << 4U;
        [[fallthrough]];
    case Form::branch:
        second_byte |= storage(in, evaluator, Extra::index, 2).extra;
        break;
    case Form::rs:
    case Form::shift:
        second_byte = leading_register(0) << 4U;
        second_byte |= operation.form == Form::rs ? leading_register(1) : 0;
        [[fallthrough]];
    case Form::s:
        storage(in, evaluator, Extra::none, 2);
        break;
    case Form::si:
        storage(in, evaluator, Extra::none, 2);
        in.expect(',');
        second_byte = read_immediate(in, evaluator);
        break;
    case Form::ss:
        second_byte = storage(in, evaluator, Extra::length, 2).extra;
        in.expect(',');
        storage(in, evaluator, Extra::none, 4);
        break;
    case Form::ss_two_lengths:
        second_byte = storage(in, evaluator, Extra::short_length, 2).extra * 16U;
        in.expect(',');
        second_byte |= storage(in, evaluator, Extra::short_length, 4).extra;
        break;
    }
    in.expect_end();
    store16(encoded_.code, 0, operation.code | second_byte);
}

/// Puts the base and displacement at byte `at` of the instruction.
StorageOperand Encoder::storage(Cursor& in, Evaluator& evaluator, StorageOperand::Extra extra, std::size_t at) {
    const Operation& operation = *statement_->operation;
    const char* start = in.place();
    const bool stored_into = operation.stores && at == 2;
    if (stored_into && in.peek() == '=') {
        in.fail(Message::literal_usage);
    }
    const StorageOperand operand = bases_.read_operand(in, evaluator, extra);
    store16(encoded_.code, at, operand.field);
    const auto address = static_cast<std::uint32_t>(operand.address.number);
    encoded_.addresses[at == 2 && operation.form >= Form::s ? 0 : 1] = address;

    const bool indexed = extra == StorageOperand::Extra::index && operand.extra != 0;
    if (options_.check_alignment && operand.implicit && !indexed && address % operation.boundary != 0) {
        warn({Message::alignment, {}, start});
    }
    if (options_.check_reentrant && stored_into && !operand.address.absolute() &&
        program_.section(operand.address.section()).kind != SectionKind::dummy) {
        warn({Message::not_reentrant, {}, start});
    }
    return operand;
}

} // namespace glasshouse::language::assembler
