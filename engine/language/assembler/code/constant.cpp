#include "engine/language/assembler/code/constant.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/language/assembler/code/numbers.hpp"

#include <algorithm>

namespace glasshouse::language::assembler {

namespace {

struct TypeRule {
    char letter;
    std::uint32_t implied; ///< 0 if the value decides
    std::int32_t least;
    std::int32_t most;
};

constexpr std::array<TypeRule, 15> type_rules{{{'C', 0, 1, 256},
                                               {'X', 0, 1, 256},
                                               {'F', 4, 1, 8},
                                               {'H', 2, 1, 8},
                                               {'A', 4, 1, 4},
                                               {'B', 0, 1, 256},
                                               {'E', 4, 1, 8},
                                               {'D', 8, 1, 8},
                                               {'L', 16, 1, 16},
                                               {'P', 0, 1, 16},
                                               {'Z', 0, 1, 16},
                                               {'Y', 2, 1, 2},
                                               {'S', 2, 2, 2},
                                               {'V', 4, 3, 4},
                                               {'Q', 4, 1, 4}}};

const TypeRule& rule_of(char letter) {
    return *std::ranges::find(type_rules, letter, &TypeRule::letter);
}

/// A decimal number, or an expression in parentheses.
std::int32_t read_modifier(Cursor& in, Evaluator& evaluator, std::int32_t least, std::int32_t most, Message wrong,
                           Message relocatable) {
    const char* start = in.place();
    const bool negative = least < 0 && !in.take('+') && in.take('-');
    std::int64_t value = 0;
    if (in.take('(')) {
        value = evaluator.absolute(in, -static_cast<std::int32_t>(address_limit), address_limit, wrong, relocatable);
        in.expect(')');
    } else {
        value = parse_number(in.digits()).value_or(address_limit);
    }
    value = negative ? -value : value;
    if (value < least || value > most) {
        throw Fault{wrong, {}, start};
    }
    return static_cast<std::int32_t>(value);
}

void read_modifiers(Cursor& in, Evaluator& evaluator, Constant& constant, std::int32_t longest) {
    if (in.take('L')) {
        constant.packed = in.take('.');
        if (constant.packed && (constant.type == 'S' || constant.type == 'V' || constant.type == 'Q')) {
            in.fail(Message::length);
        }
        const std::int32_t unit = constant.packed ? 1 : 8;
        constant.bits = unit * read_modifier(in, evaluator, rule_of(constant.type).least, longest * 8 / unit,
                                             Message::length, Message::relocatable_length);
    }
    const bool fixed = constant.type == 'F' || constant.type == 'H';
    const bool numeric = fixed || constant.type == 'E' || constant.type == 'D' || constant.type == 'L';
    if (in.take('S')) {
        constant.scale = read_modifier(in, evaluator, -187, 346, Message::scale_modifier, Message::relocatable_scale);
        if (!numeric || (!fixed && (constant.scale < 0 || constant.scale > 28))) {
            in.fail(Message::scale_modifier);
        }
    }
    if (in.take('E')) {
        constant.exponent =
            read_modifier(in, evaluator, -85, 75, Message::exponent_modifier, Message::relocatable_exponent);
        if (!numeric) {
            in.fail(Message::exponent_modifier);
        }
    }
}

void read_values(Cursor& in, Constant& constant) {
    // Each copy of an address is worked out afresh, and all in one step.
    constexpr std::size_t most_address_characters = 1'000'000;
    const char* start = in.place();
    if (!constant.is_address()) {
        const std::string_view inside = in.quoted();
        constant.values = constant.type == 'C' ? std::vector{inside} : split(inside, ',');
    } else if (const std::size_t end = closing_parenthesis(in.rest()); end != std::string_view::npos) {
        constant.values = split_operands(in.rest().substr(1, end - 1));
        in.skip(end + 1);
    } else {
        in.fail(Message::unbalanced_parentheses);
    }
    if (constant.is_address() && in.since(start).size() * constant.duplication > most_address_characters) {
        in.fail(Message::too_complex);
    }
    if (constant.values.empty() || (constant.values.front().empty() && !constant.bits)) {
        in.fail(Message::missing_operand);
    }
}

[[noreturn]] void reject_value(std::string_view value) {
    throw Fault{Message::invalid_delimiter, std::string(value), value.data()};
}

/// Fills `bytes` from the right with digits of `width` bits, after `used` bits. Those that do not fit are dropped.
void pack_digits(Bytes& bytes, std::string_view digits, unsigned width, int base, std::size_t used) {
    for (std::size_t index = digits.size(); index-- > 0; used += width) {
        const auto digit = parse_number(digits.substr(index, 1), base);
        if (!digit) {
            reject_value(digits);
        }
        if (used / 8 < bytes.size()) {
            bytes[bytes.size() - 1 - used / 8] |= static_cast<Byte>(*digit << (used % 8));
        }
    }
}

Bytes convert_decimal(char type, std::string_view value, std::size_t size) {
    Cursor in(value);
    const Byte sign = !in.take('+') && in.take('-') ? 0xD : 0xC;
    std::string digits(in.digits());
    if (in.take('.')) {
        digits += in.digits();
    }
    if (digits.empty() || !in.done()) {
        reject_value(value);
    }
    Bytes bytes(size, type == 'P' ? 0 : 0xF0);
    pack_digits(bytes, digits, type == 'P' ? 4 : 8, 10, type == 'P' ? 4 : 0);
    bytes.back() = static_cast<Byte>(type == 'P' ? bytes.back() | sign : (bytes.back() & 0xF) | sign << 4U);
    return bytes;
}

} // namespace

bool is_constant_type(char letter) {
    return std::ranges::find(type_rules, letter, &TypeRule::letter) != type_rules.end();
}

std::uint32_t Constant::boundary() const {
    return bits ? 1 : std::clamp(rule_of(type).implied, 1U, 8U);
}

std::uint32_t Constant::bits_of(std::string_view value) const {
    if (bits) {
        return *bits;
    }
    std::size_t size = rule_of(type).implied;
    if (type == 'C') {
        size = unpaired(value).size();
    } else if (type == 'X' || type == 'B') {
        size = type == 'X' ? (value.size() + 1) / 2 : (value.size() + 7) / 8;
    } else if (size == 0) {
        const auto digits = static_cast<std::size_t>(std::ranges::count_if(value, is_digit));
        size = type == 'P' ? digits / 2 + 1 : digits;
    }
    return 8 * std::max(1U, static_cast<std::uint32_t>(size));
}

std::uint32_t Constant::length_attribute() const {
    return (bits_of(values.empty() ? "" : values.front()) + 7) / 8;
}

std::uint64_t Constant::start(std::uint64_t position) const {
    return packed ? position : aligned(position, std::uint64_t{8} * boundary());
}

std::uint64_t Constant::size() const {
    std::uint64_t one = values.empty() ? bits_of({}) : 0;
    for (const std::string_view value : values) {
        one += bits_of(value);
    }
    return one * duplication;
}

Constant read_constant(Cursor& in, Evaluator& evaluator, ConstantUse use) {
    Constant constant;
    if (is_digit(in.peek()) || in.peek() == '(') {
        constant.duplication = static_cast<std::uint32_t>(
            read_modifier(in, evaluator, use == ConstantUse::literal ? 1 : 0, address_limit - 1,
                          Message::duplication_factor, Message::relocatable_duplication));
    }
    constant.type = in.peek();
    if (!is_constant_type(constant.type)) {
        in.fail(in.done() ? Message::missing_operand : Message::unknown_type);
    }
    if (use == ConstantUse::literal && constant.type == 'S') {
        in.fail(Message::s_type_literal);
    }
    in.skip();
    const bool long_field = use == ConstantUse::storage && (constant.type == 'C' || constant.type == 'X');
    const std::int32_t longest = long_field ? 65535 : rule_of(constant.type).most;
    read_modifiers(in, evaluator, constant, longest);
    if (in.peek() == (constant.is_address() ? '(' : '\'')) {
        read_values(in, constant);
    } else if (use != ConstantUse::storage && constant.duplication > 0) {
        in.fail(in.done() ? Message::missing_operand : Message::invalid_delimiter);
    }
    for (const std::string_view value : constant.values) {
        if (constant.bits_of(value) > 8 * static_cast<std::uint32_t>(longest)) {
            throw Fault{Message::data_too_large, {}, value.data()};
        }
    }
    return constant;
}

Bytes convert_value(const Constant& constant, std::string_view value) {
    const std::uint32_t bits = constant.bits_of(value);
    Bytes bytes((bits + 7) / 8);
    switch (constant.type) {
    case 'C':
        ebcdic::store(bytes, 0, bytes.size(), unpaired(value));
        return bytes;
    case 'X':
        pack_digits(bytes, value, 4, 16, 0);
        return bytes;
    case 'B':
        pack_digits(bytes, value, 1, 2, 0);
        return bytes;
    case 'P':
    case 'Z':
        return convert_decimal(constant.type, value, bytes.size());
    case 'F':
    case 'H':
        return fixed_point(value, bits, constant.scale, constant.exponent);
    default:
        return floating_point(value, bits, constant.scale, constant.exponent);
    }
}

} // namespace glasshouse::language::assembler
