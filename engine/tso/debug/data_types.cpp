#include "engine/tso/debug/data_types.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"
#include "engine/language/assembler/code/constant.hpp"
#include "engine/language/assembler/fault.hpp"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <map>

namespace glasshouse::tso::debug {

namespace {

struct Mnemonic {
    std::string_view name;
    std::string_view form;
};

const std::map<Byte, Mnemonic>& mnemonics() {
    static const auto all = [] {
        std::map<Byte, Mnemonic> table;
        for (const auto& row : resource_table("language/assembler-instructions.tsv")) {
            if (row[2] != "BR" && row[2] != "BX") {
                table.try_emplace(static_cast<Byte>(parse_number(row[1], 16).value_or(0) >> 8U), row[0], row[2]);
            }
        }
        return table;
    }();
    return all;
}

std::string hex(ByteView bytes) {
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); ++at) {
        text += fmt::format("{}{:02X}", at > 0 && at % 4 == 0 ? " " : "", bytes[at]);
    }
    return text;
}

/// `within` comes before the base register.
std::string storage_operand(ByteView bytes, std::size_t at, std::optional<unsigned> within = {}) {
    const unsigned field = load16(bytes, at);
    return fmt::format("{}({}{})", field & 0xFFFU, within ? fmt::format("{},", *within) : "", field >> 12U);
}

std::string operands_of(std::string_view form, ByteView bytes) {
    const unsigned second = bytes[1];
    const unsigned left = second >> 4U;
    const unsigned right = second & 0xFU;
    if (bytes.size() == 2) {
        return form == "RR" ? fmt::format("{},{}", left, right) : std::to_string(form == "I" ? second : left);
    }
    if (form == "SS") {
        return storage_operand(bytes, 2, second + 1) + ',' + storage_operand(bytes, 4);
    }
    if (form == "SS2") {
        return storage_operand(bytes, 2, left + 1) + ',' + storage_operand(bytes, 4, right + 1);
    }
    if (form == "RX") {
        return fmt::format("{},{}", left, storage_operand(bytes, 2, right));
    }
    if (form == "RS") {
        return fmt::format("{},{},{}", left, right, storage_operand(bytes, 2));
    }
    if (form == "SI") {
        return fmt::format("{},X'{:02X}'", storage_operand(bytes, 2), second);
    }
    return (form == "SHIFT" ? fmt::format("{},", left) : "") + storage_operand(bytes, 2);
}

std::string show_instruction(ByteView bytes) {
    const auto found = mnemonics().find(bytes[0]);
    return found == mnemonics().end()
               ? fmt::format("DC    X'{:02X}'", fmt::join(bytes, ""))
               : fmt::format("{:5} {}", found->second.name, operands_of(found->second.form, bytes));
}

std::uint64_t unsigned_value(ByteView bytes) {
    std::uint64_t value = 0;
    for (const Byte byte : bytes) {
        value = value << 8U | byte;
    }
    return value;
}

std::string show_fixed(ByteView bytes) {
    const std::size_t unused = 64 - 8 * bytes.size();
    return fmt::format("{:+}", static_cast<std::int64_t>(unsigned_value(bytes) << unused) >> unused);
}

std::string show_floating(ByteView bytes) {
    const int exponent = 4 * ((bytes[0] & 0x7F) - 64) - 8 * static_cast<int>(bytes.size() - 1);
    const double size = std::ldexp(static_cast<double>(unsigned_value(bytes.subspan(1))), exponent);
    return fmt::format("{:+.{}E}", (bytes[0] & 0x80U) != 0 ? -size : size, bytes.size() > 4 ? 14 : 6);
}

std::string show_decimal(ByteView bytes, bool packed) {
    std::string digits;
    for (const Byte byte : bytes) {
        digits += packed ? fmt::format("{:02X}", byte) : fmt::format("{:X}", byte & 0xFU);
    }
    const unsigned sign = packed ? bytes.back() & 0xFU : bytes.back() >> 4U;
    digits.resize(digits.size() - (packed ? 1 : 0));
    if (sign < 0xA || !std::ranges::all_of(digits, is_digit)) {
        return hex(bytes) + " IS NOT DECIMAL";
    }
    digits.erase(0, std::min(digits.find_first_not_of('0'), digits.size() - 1));
    return (sign == 0xB || sign == 0xD ? '-' : '+') + digits;
}

std::string show_characters(ByteView bytes) {
    std::string text = ebcdic::decode(bytes);
    std::ranges::replace_if(
        text, [](char c) { return (c < ' ' || c > '~') && c != '\xAC' && c != '\xA2'; }, '.');
    return text;
}

} // namespace

std::size_t instruction_length(Byte operation) {
    return 2U + (operation >= 0x40 ? 2U : 0U) + (operation >= 0xC0 ? 2U : 0U);
}

bool is_instruction(Byte operation) {
    return mnemonics().contains(operation);
}

std::size_t default_length(char type) {
    if (type == 'D') {
        return 8;
    }
    if (std::string_view("HSYI").find(type) != std::string_view::npos) {
        return 2;
    }
    return std::string_view("CBPZ").find(type) != std::string_view::npos ? 1 : 4;
}

std::size_t longest_length(char type) {
    switch (type) {
    case 'C':
    case 'X':
    case 'B':
    case 'I':
        return 256;
    case 'P':
    case 'Z':
        return 16;
    case 'A':
    case 'V':
        return 4;
    case 'S':
    case 'Y':
        return 2;
    default:
        return 8;
    }
}

std::string show_value(char type, ByteView bytes) {
    switch (type) {
    case 'C':
        return show_characters(bytes);
    case 'B':
        return fmt::format("{:08b}", fmt::join(bytes, " "));
    case 'H':
    case 'F':
        return show_fixed(bytes);
    case 'E':
    case 'D':
        return show_floating(bytes);
    case 'P':
    case 'Z':
        return show_decimal(bytes, type == 'P');
    case 'A':
    case 'V':
    case 'Y':
        return fmt::format("{:X}.", unsigned_value(bytes) & 0xFFFFFFU);
    case 'S':
        return bytes.size() == 2 ? storage_operand(bytes, 0) : hex(bytes);
    case 'I':
        return show_instruction(bytes);
    default:
        return hex(bytes);
    }
}

std::optional<Bytes> make_value(char type, std::string_view text) {
    namespace assembler = language::assembler;
    if (text.empty() || text.size() > 256 || std::string_view("CXBHFEDPZ").find(type) == std::string_view::npos) {
        return std::nullopt;
    }
    if (type == 'C') {
        return ebcdic::encode(text);
    }
    try {
        assembler::Constant constant;
        constant.type = type;
        Bytes bytes = assembler::convert_value(constant, text);
        if (!bytes.empty() && bytes.size() <= longest_length(type)) {
            return bytes;
        }
        return std::nullopt;
    } catch (const assembler::Fault&) {
        return std::nullopt;
    }
}

} // namespace glasshouse::tso::debug
