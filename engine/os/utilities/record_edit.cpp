#include "engine/os/utilities/record_edit.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {

constexpr unsigned longest_field = 32760;

Bytes unpacked(ByteView packed) {
    Bytes zoned;
    for (const Byte pair : packed) {
        zoned.push_back(static_cast<Byte>(0xF0U | pair >> 4U));
        zoned.push_back(static_cast<Byte>(0xF0U | pair));
    }
    const auto sign = static_cast<Byte>(zoned.back() << 4U);
    zoned.pop_back();
    zoned.back() = static_cast<Byte>(sign | (zoned.back() & 0x0FU));
    return zoned;
}

Bytes packed_decimal(ByteView zoned) {
    Bytes digits(1 - zoned.size() % 2);
    append(digits, zoned);
    digits.push_back(static_cast<Byte>(zoned.back() >> 4U));
    Bytes packed;
    for (std::size_t at = 0; at < digits.size(); at += 2) {
        packed.push_back(static_cast<Byte>(digits[at] << 4U | (digits[at + 1] & 0x0F)));
    }
    return packed;
}

/// The five characters that the FORTRAN (H) card code punches differently.
Bytes from_h_set(Bytes text) {
    for (Byte& code : text) {
        if (const std::size_t at = std::string_view("#@%<&").find(ebcdic::decode(code)); at != std::string_view::npos) {
            code = ebcdic::encode(std::string_view("='()+")[at]);
        }
    }
    return text;
}

Bytes in_hexadecimal(ByteView value) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    Bytes text;
    for (const Byte pair : value) {
        text.push_back(ebcdic::encode(digits[pair >> 4U]));
        text.push_back(ebcdic::encode(digits[pair & 0x0FU]));
    }
    return text;
}

Bytes digits_and_sign(ByteView packed) {
    Bytes text = in_hexadecimal(packed);
    const char sign = ebcdic::decode(text.back());
    text.back() = ebcdic::encode(sign == 'B' || sign == 'D' ? '-' : ' ');
    return text;
}

Bytes field_value(const FieldEdit& field, ByteView record) {
    Bytes value = field.literal.value_or(Bytes{});
    if (!field.literal && field.from < record.size()) {
        append(value, record.subspan(field.from, std::min(field.length, record.size() - field.from)));
    }
    value.resize(field.length, ebcdic::blank);
    return converted(std::move(value), field.conversion);
}

std::size_t field_number(const jcl::Operand& operand, std::size_t usual) {
    return operand.omitted() ? usual : jcl::number_in(operand, "FIELD", 1, longest_field);
}

} // namespace

Bytes converted(Bytes value, FieldEdit::Conversion conversion) {
    switch (value.empty() ? FieldEdit::Conversion::none : conversion) {
    case FieldEdit::Conversion::unpack:
        return unpacked(value);
    case FieldEdit::Conversion::pack:
        return packed_decimal(value);
    case FieldEdit::Conversion::h_set:
        return from_h_set(value);
    case FieldEdit::Conversion::hexadecimal:
        return in_hexadecimal(value);
    case FieldEdit::Conversion::signed_digits:
        return digits_and_sign(value);
    default:
        return value;
    }
}

FieldEdit FieldEdit::from_operand(const jcl::Operand& operand) {
    jcl::limit_positionals(operand, "FIELD", 4);
    FieldEdit field;
    field.length = field_number(operand.item(0), field.length);
    if (operand.item(1).quoted) {
        field.literal = ebcdic::encode(operand.item(1).text);
    } else {
        field.from = field_number(operand.item(1), 1) - 1;
    }
    field.to = field_number(operand.item(3), 1) - 1;
    return field;
}

std::size_t FieldEdit::output_length() const {
    return converted(Bytes(length), conversion).size();
}

void RecordGroup::identify(const jcl::Operand& operand) {
    jcl::limit_positionals(operand, "IDENT", 3);
    identifier = ebcdic::encode(padded(operand.item(1).text, jcl::number_in(operand.item(0), "IDENT", 1, 8)));
    identifier_place = jcl::number_in(operand.item(2), "IDENT", 1, longest_field) - 1;
}

bool RecordGroup::ends_with(ByteView record) const {
    return !identifier.empty() && identifier_place + identifier.size() <= record.size() &&
           std::ranges::equal(identifier, record.subspan(identifier_place, identifier.size()));
}

Bytes RecordGroup::edit(ByteView record) const {
    if (fields.empty()) {
        return {record.begin(), record.end()};
    }
    Bytes edited;
    for (const FieldEdit& field : fields) {
        const Bytes value = field_value(field, record);
        edited.resize(std::max(edited.size(), field.to + value.size()), ebcdic::blank);
        std::ranges::copy(value, &edited[field.to]);
    }
    return edited;
}

} // namespace glasshouse::os
