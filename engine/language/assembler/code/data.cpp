// The second pass's work on constants and channel command words.

#include "engine/language/assembler/code/encoder.hpp"

namespace glasshouse::language::assembler {

namespace {

/// Copies `count` bits into zeros.
void copy_bits(ByteView from, std::uint64_t from_bit, std::span<Byte> to, std::uint64_t to_bit, std::uint64_t count) {
    if ((from_bit | to_bit | count) % 8 == 0) {
        std::ranges::copy(from.subspan(from_bit / 8, count / 8), to.subspan(to_bit / 8, count / 8).begin());
        return;
    }
    for (; count > 0; --count, ++from_bit, ++to_bit) {
        if ((from[from_bit / 8] & 0x80U >> from_bit % 8) != 0) {
            to[to_bit / 8] |= static_cast<Byte>(0x80U >> to_bit % 8);
        }
    }
}

} // namespace

void Encoder::constants(Cursor& in, Evaluator& evaluator) {
    const bool literal = in.take('=');
    const PlacedStatement& statement = *statement_;
    // Modifiers see the location counter as the first pass did.
    const Location before{statement.location.section, statement.location.offset - statement.padding};
    std::uint64_t position = std::uint64_t{8} * statement.location.offset;
    do {
        evaluator.location = literal ? statement.literals[0]->user : before;
        evaluator.location_length = 1;
        const Constant operand = read_constant(in, evaluator, literal ? ConstantUse::literal : ConstantUse::constant);
        position = constant(operand, literal ? position : operand.start(position), evaluator);
    } while (in.take(','));
}

/// `position` counts bits from the start of the section. Returns where the constant ends.
std::uint64_t Encoder::constant(const Constant& constant, std::uint64_t position, Evaluator& evaluator) {
    const std::uint64_t origin = std::uint64_t{8} * statement_->location.offset;
    const std::uint64_t start = position;
    const std::uint64_t end = start + constant.size();
    if (end - origin > 8 * encoded_.code.size()) {
        throw Fault{Message::location_counter};
    }
    const bool at_left = std::string_view("CEDL").find(constant.type) != std::string_view::npos;
    // An address may differ from copy to copy, and each has its own relocation.
    for (bool first = true; position < end && (first || constant.is_address()) && !evaluator.spoiled(); first = false) {
        for (const std::string_view value : constant.values) {
            const std::uint32_t bits = constant.bits_of(value);
            const Bytes bytes =
                constant.is_address()
                    ? address_constant(constant, value, static_cast<std::uint32_t>(position / 8), evaluator)
                    : convert_value(constant, value);
            copy_bits(bytes, at_left ? 0 : 8 * bytes.size() - bits, encoded_.code, position - origin, bits);
            position += bits;
        }
    }
    while (position < end && position > start) {
        const std::uint64_t count = std::min(position - start, end - position);
        copy_bits(encoded_.code, start - origin, encoded_.code, position - origin, count);
        position += count;
    }
    return end;
}

Bytes Encoder::address_constant(const Constant& constant, std::string_view text, std::uint32_t offset,
                                Evaluator& evaluator) {
    const std::uint32_t length = constant.length_attribute();
    if (!statement_->is(Directive::literal)) {
        evaluator.location.offset = offset;
    }
    Cursor in(text);
    std::uint32_t number = 0;
    if (constant.type == 'S') {
        number = bases_.read_operand(in, evaluator, StorageOperand::Extra::none).field;
    } else if (constant.type == 'V') {
        if (!is_name(text)) {
            in.fail(Message::invalid_symbol, text);
        }
        if (const auto found = program_.externals.find(in.word()); found != program_.externals.end()) {
            add_relocation(program_.section(found->second).esd, offset, length, object::ConstantKind::branch);
        }
    } else if (constant.type == 'Q') {
        const Value value = evaluator.symbol(in);
        if (value.absolute() || value.complex() || program_.section(value.section()).name != text ||
            !program_.section(value.section()).pseudo_register) {
            in.fail(Message::not_dummy_section, text);
        }
        add_relocation(program_.section(value.section()).esd, offset, length, object::ConstantKind::pseudo_register);
    } else {
        const Value value = evaluator.expression(in);
        const std::size_t earlier = module_.relocations.size();
        relocate(value, offset, constant.packed ? 0 : length, text.data());
        if (constant.type == 'Y' && module_.relocations.size() > earlier && !std::exchange(relocatable_y_, true)) {
            warn({Message::relocatable_y});
        }
        number = static_cast<std::uint32_t>(value.number);
    }
    in.expect_end();
    Bytes bytes(4);
    store32(bytes, 0, number);
    bytes.erase(bytes.begin(), bytes.end() - length);
    return bytes;
}

/// A term in a dummy section gives only its offset.
void Encoder::relocate(const Value& value, std::uint32_t offset, std::uint32_t length, const char* near) {
    for (const std::int16_t term : value.terms) {
        if (term == 0) {
            return;
        }
        const Section& target = program_.section(static_cast<SectionId>(std::abs(term)));
        if (target.kind == SectionKind::dummy) {
            continue;
        }
        if (length < 2 || target.kind == SectionKind::external_dummy) {
            throw Fault{Message::relocatability, {}, near};
        }
        add_relocation(target.esd, offset, length, object::ConstantKind::address, term < 0);
    }
}

void Encoder::add_relocation(object::EsdId target, std::uint32_t offset, std::uint32_t length,
                             object::ConstantKind kind, bool negative) {
    const Section& section = program_.section(statement_->location.section);
    if (section.kind == SectionKind::control) {
        module_.relocations.push_back(
            {target, section.esd, section.origin + offset, static_cast<Byte>(length), kind, negative});
    }
}

void Encoder::channel_command(Cursor& in, Evaluator& evaluator) {
    evaluator.location_length = 8;
    encoded_.code[0] = static_cast<Byte>(evaluator.absolute(in, 0, 255, Message::ccw));
    in.expect(',');
    const char* start = in.place();
    evaluator.literals = statement_->literals;
    const Value address = evaluator.expression(in);
    relocate(address, statement_->location.offset + 1, 3, start);
    store24(encoded_.code, 1, static_cast<std::uint32_t>(address.number) % address_limit);
    in.expect(',');
    encoded_.code[4] = static_cast<Byte>(evaluator.absolute(in, 0, 255, Message::ccw));
    if (encoded_.code[4] % 4 != 0) {
        in.fail(Message::ccw);
    }
    in.expect(',');
    store16(encoded_.code, 6, static_cast<std::size_t>(evaluator.absolute(in, 0, 65535, Message::ccw)));
    in.expect_end();
}

} // namespace glasshouse::language::assembler
