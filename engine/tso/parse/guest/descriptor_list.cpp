#include "engine/tso/parse/guest/descriptor_list.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>
#include <set>

namespace glasshouse::tso::parsing {

namespace {

using Kind = Operand::Kind;

constexpr std::size_t word = 4;
constexpr std::size_t piece_size = 8;
constexpr std::size_t term_size = 20;
constexpr std::size_t least_block = 256;

constexpr Byte present = 0x80;
constexpr Byte in_quotes = 0x40;
constexpr Byte wide_indirection = 0x40;
constexpr std::size_t first_expression_value = 28;

std::size_t size_of_one(const Operand& operand) {
    switch (operand.kind) {
    case Kind::space:
    case Kind::delimiter:
        return 0;
    case Kind::keyword:
        return 2;
    case Kind::userid:
    case Kind::job:
        return 2 * piece_size;
    case Kind::userid_two_passwords:
    case Kind::data_set:
    case Kind::data_set_pattern:
        return 3 * piece_size;
    case Kind::address:
        return 9 * word;
    case Kind::statement:
    case Kind::constant:
    case Kind::variable:
    case Kind::constant_or_variable:
        return operand.parts.empty() ? term_size : 4 * term_size;
    default:
        return piece_size;
    }
}

/// Of an operand that was not entered.
Bytes blank_descriptor(const Operand& operand) {
    Bytes bytes(descriptor_size(operand));
    if (operand.kind == Kind::address) {
        store32(bytes, first_expression_value, DescriptorList::none);
    }
    if (operand.takes_list && !bytes.empty()) {
        store32(bytes, bytes.size() - word, DescriptorList::none);
    }
    return bytes;
}

Byte length_of(const Piece& piece) {
    return static_cast<Byte>(piece.text.size());
}

Byte bit_if(bool set, Byte bit) {
    return set ? bit : 0;
}

Byte code_of(char character) {
    return character == 0 ? 0 : ebcdic::encode(character);
}

} // namespace

std::size_t descriptor_size(const Operand& operand) {
    const std::size_t one = size_of_one(operand);
    return one == 0 ? 0 : one * (operand.takes_range ? 2 : 1) + (operand.takes_list ? word : 0);
}

void DescriptorList::begin(const Syntax& syntax, std::size_t length) {
    add_block(length);
    room_ = {};
    std::set<const Syntax*> seen{&syntax};
    for (std::vector<const Syntax*> fields{&syntax}; !fields.empty();) {
        const Syntax& field = *fields.back();
        fields.pop_back();
        for (const Operand& operand : field) {
            if (const Bytes blank = blank_descriptor(operand); !blank.empty()) {
                host_.put(blocks_.front().start + operand.result_offset, blank);
            }
            for (const Name& name : operand.names) {
                if (name.subfield && seen.insert(name.subfield.get()).second) {
                    fields.push_back(name.subfield.get());
                }
            }
        }
    }
}

void DescriptorList::add_block(std::size_t length) {
    const s360::Address start = host_.get(length);
    blocks_.push_back({start, length});
    Bytes bytes(length);
    store32(bytes, 0, none);
    store32(bytes, word, 0x01000000U | static_cast<s360::Word>(length));
    host_.put(start, bytes);
    if (blocks_.size() > 1) {
        put_word(blocks_[blocks_.size() - 2].start, start.value());
    }
    room_ = {start + header_length, length - header_length};
}

s360::Address DescriptorList::keep(ByteView bytes) {
    const std::size_t length = std::max(word, (bytes.size() + word - 1) / word * word);
    if (length > room_.length) {
        add_block(std::max(least_block, header_length + length));
    }
    const s360::Address at = room_.start;
    room_ = {at + length, room_.length - length};
    host_.put(at, bytes);
    return at;
}

void DescriptorList::put_word(s360::Address at, s360::Word value) {
    std::array<Byte, word> bytes{};
    store32(bytes, 0, value);
    host_.put(at, bytes);
}

s360::Word DescriptorList::pointer_to(const Piece& piece) {
    if (!piece.present) {
        return 0;
    }
    if (!piece.offset) {
        return keep(ebcdic::encode(piece.text)).value();
    }
    const std::string& line = host_.line(piece.line);
    if (!lines_.contains(piece.line)) {
        lines_.emplace(piece.line, keep(ebcdic::encode(line)));
    }
    const s360::Address at = lines_[piece.line] + *piece.offset;
    if (line.compare(*piece.offset, piece.text.size(), piece.text) != 0) {
        host_.put(at, ebcdic::encode(piece.text));
    }
    return at.value();
}

void DescriptorList::store(const Operand& operand, std::size_t index, const Entry& entry) {
    erase(operand, index);
    Bytes bytes = blank_descriptor(operand);
    const std::size_t one = size_of_one(operand);
    describe(operand, entry.first, std::span(bytes).first(one));
    if (entry.last) {
        describe(operand, *entry.last, std::span(bytes).subspan(one, one));
    }
    std::vector<s360::Address>& stored = stored_[&operand];
    if (stored.empty()) {
        last_stored_ = blocks_.front().start + operand.result_offset;
        host_.put(last_stored_, bytes);
    } else {
        last_stored_ = keep(bytes);
        put_word(stored.back() + bytes.size() - word, last_stored_.value());
    }
    stored.push_back(last_stored_);
}

void DescriptorList::erase(const Operand& operand, std::size_t index) {
    const auto found = stored_.find(&operand);
    if (found == stored_.end() || index >= found->second.size()) {
        return;
    }
    if (index == 0) {
        host_.put(found->second.front(), blank_descriptor(operand));
    } else {
        put_word(found->second[index - 1] + descriptor_size(operand) - word, none);
    }
    found->second.resize(index);
}

void DescriptorList::describe(const Operand& operand, const Found& found, std::span<Byte> out) {
    switch (operand.kind) {
    case Kind::keyword:
        return store16(out, 0, found.number);
    case Kind::reserved_word:
    case Kind::expression:
        store16(out, 2, found.number);
        out[6] = present;
        return;
    case Kind::integer: {
        Bytes value(word);
        store32(value, 0, found.number);
        return describe_piece({ebcdic::decode(value), true}, out);
    }
    case Kind::value:
        out[7] = code_of(found.type);
        return describe_piece(found.text, out);
    case Kind::userid:
    case Kind::userid_two_passwords:
        describe_piece(found.text, out);
        return describe_passwords(found, out.subspan(piece_size));
    case Kind::job:
        describe_piece(found.text, out);
        return describe_piece(found.member, out.subspan(piece_size));
    case Kind::data_set:
    case Kind::data_set_pattern:
        return describe_data_set(operand, found, out);
    case Kind::address:
        return describe_address(found, out);
    case Kind::statement:
    case Kind::constant:
    case Kind::variable:
    case Kind::constant_or_variable:
        describe_term(found, out);
        for (std::size_t index = 0; index < found.term.subscripts.size(); ++index) {
            describe_term(found.term.subscripts[index], out.subspan((index + 1) * term_size));
        }
        return;
    default:
        return describe_piece(found.text, out);
    }
}

void DescriptorList::describe_piece(const Piece& piece, std::span<Byte> out) {
    store32(out, 0, pointer_to(piece));
    store16(out, 4, piece.text.size());
    out[6] = bit_if(piece.present, present);
}

void DescriptorList::describe_data_set(const Operand& operand, const Found& found, std::span<Byte> out) {
    const bool prefixed = operand.prefixed && found.qualified != found.text.text;
    describe_piece(prefixed ? Piece{found.qualified, true} : found.text, out);
    out[6] |= bit_if(found.text.quoted, in_quotes);
    describe_piece(found.member, out.subspan(piece_size));
    describe_passwords(found, out.subspan(2 * piece_size));
}

void DescriptorList::describe_passwords(const Found& found, std::span<Byte> out) {
    for (std::size_t index = 0; index < found.passwords.size(); ++index) {
        describe_piece(found.passwords[index], out.subspan(index * piece_size));
    }
}

void DescriptorList::describe_address(const Found& found, std::span<Byte> out) {
    const AddressForm& address = found.address;
    describe_piece(address.module, out);
    describe_piece(address.entry, out.subspan(piece_size));
    describe_piece(found.text, out.subspan(2 * piece_size));
    // From the last, since each has the sign and the address of the next.
    s360::Word next = none;
    char sign = 0;
    const auto describe_step = [&](const AddressForm::Step& step, Byte kind, std::span<Byte> bytes) {
        bytes[6] |= bit_if(step.wide, wide_indirection);
        bytes[8] = kind;
        bytes[9] = code_of(sign);
        store16(bytes, 10, step.indirections);
        store32(bytes, 12, next);
    };
    for (std::size_t index = address.steps.size() - 1; index > 0; --index) {
        const AddressForm::Step& step = address.steps[index];
        std::array<Byte, 4 * word> value{};
        describe_piece(step.digits, value);
        describe_step(step, bit_if(step.digits.present, step.decimal ? 0x04 : 0x02), value);
        next = keep(value).value();
        sign = step.sign;
    }
    describe_step(address.steps.front(), static_cast<Byte>(address.base), out.subspan(2 * piece_size));
}

void DescriptorList::describe_term(const Found& found, std::span<Byte> out) {
    const TermForm& term = found.term;
    switch (term.kind) {
    case TermForm::Kind::variable:
        return describe_variable(found, out);
    case TermForm::Kind::statement:
        out[0] = length_of(term.program);
        out[1] = length_of(found.text);
        out[2] = length_of(term.verb);
        out[6] = 0x90;
        store32(out, 8, pointer_to(term.program));
        store32(out, 12, pointer_to(found.text));
        store32(out, 16, pointer_to(term.verb));
        return;
    case TermForm::Kind::figurative:
        store16(out, 4, found.number);
        out[6] = 0xC2;
        return;
    case TermForm::Kind::fixed:
        out[6] = 0xC8;
        break;
    case TermForm::Kind::characters:
        out[6] = 0xC4;
        break;
    case TermForm::Kind::floating:
        out[6] = 0xC1;
        break;
    }
    out[0] = static_cast<Byte>(found.text.text.size() - term.point.text.size());
    out[1] = length_of(term.exponent);
    out[7] = bit_if(term.negative, 0x80) | bit_if(term.negative_exponent, 0x40) | bit_if(term.point.present, 0x20);
    store32(out, 8, pointer_to(found.text));
    store32(out, 12, pointer_to(term.exponent));
    store32(out, 16, pointer_to(term.point));
}

void DescriptorList::describe_variable(const Found& found, std::span<Byte> out) {
    const TermForm& term = found.term;
    s360::Word next = none;
    for (std::size_t index = term.qualifiers.size(); index-- > 0;) {
        std::array<Byte, 3 * word> qualifier{};
        store32(qualifier, 0, pointer_to(term.qualifiers[index]));
        qualifier[4] = length_of(term.qualifiers[index]);
        store32(qualifier, 8, next);
        next = keep(qualifier).value();
    }
    store32(out, 0, pointer_to(found.text));
    out[4] = length_of(found.text);
    out[6] = 0xA0;
    store32(out, 8, next);
    store32(out, 12, pointer_to(term.program));
    out[16] = length_of(term.program);
    out[17] = static_cast<Byte>(term.qualifiers.size());
    out[18] = static_cast<Byte>(term.subscripts.size());
}

} // namespace glasshouse::tso::parsing
