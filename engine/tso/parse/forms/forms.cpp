#include "engine/tso/parse/forms/forms.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <algorithm>

namespace glasshouse::tso::parsing {

namespace {

using Kind = Operand::Kind;

constexpr std::size_t longest_data_set_name = 44;
constexpr std::size_t longest_serial = 6;
constexpr std::size_t longest_userid = 7;

Match valid_if(bool sound) {
    return sound ? Match::found : Match::invalid;
}

bool fits(Characters kind, char c) {
    switch (kind) {
    case Characters::letters:
        return is_letter(c);
    case Characters::digits:
        return is_digit(c);
    case Characters::letters_and_digits:
        return is_alphameric(c);
    case Characters::plain_letters:
        return is_plain_letter(c);
    case Characters::plain_letters_and_digits:
        return is_plain_letter(c) || is_digit(c);
    case Characters::any:
        break;
    }
    return true;
}

bool short_enough(const Operand& operand, const Found& found) {
    return !operand.most_characters || found.text.text.size() <= *operand.most_characters;
}

Match scan_any_word(Cursor& cursor, const Operand& operand, Found& found) {
    found.text = cursor.take_word(operand.takes_range ? ":" : "", operand.keeps_case);
    const std::string& word = found.text.text;
    return valid_if(!word.empty() && short_enough(operand, found) &&
                    std::ranges::count(word, '(') == std::ranges::count(word, ')'));
}

Match scan_identifier(Cursor& cursor, const Operand& operand, Found& found) {
    if (!fits(operand.first, cursor.peek())) {
        return Match::missing;
    }
    if (operand.other == Characters::any) {
        return scan_any_word(cursor, operand, found);
    }
    const std::size_t start = cursor.at();
    do {
        cursor.advance();
    } while (fits(operand.other, cursor.peek()));
    found.text = cursor.since(start, operand.keeps_case);
    return valid_if(short_enough(operand, found));
}

Match scan_characters(Cursor& cursor, const Operand& operand, Found& found) {
    if (cursor.peek() != '\'') {
        return scan_any_word(cursor, operand, found);
    }
    found.text = cursor.take_quoted(operand.keeps_case);
    return valid_if(short_enough(operand, found));
}

Match scan_hexadecimal(Cursor& cursor, const Operand& operand, Found& found) {
    if (cursor.peek() != 'X' || cursor.peek(1) != '\'') {
        return scan_characters(cursor, operand, found);
    }
    found.type = 'X';
    cursor.advance();
    std::string digits = cursor.take_quoted(false).text;
    if (digits.empty() || !std::ranges::all_of(digits, is_hex_digit)) {
        return Match::invalid;
    }
    digits.insert(0, digits.size() % 2, '0');
    found.text.present = true;
    for (std::size_t at = 0; at < digits.size(); at += 2) {
        found.text.text += ebcdic::decode(static_cast<Byte>(parse_number(digits.substr(at, 2), 16).value_or(0)));
    }
    return valid_if(short_enough(operand, found));
}

Match scan_integer(Cursor& cursor, const Operand& operand, Found& found) {
    int base = 10;
    std::size_t most_digits = 10;
    if ((cursor.peek() == 'X' || cursor.peek() == 'B') && cursor.peek(1) == '\'') {
        base = cursor.peek() == 'X' ? 16 : 2;
        most_digits = cursor.peek() == 'X' ? 8 : 32;
        cursor.advance();
        found.text = cursor.take_quoted(false);
    } else if (is_digit(cursor.peek())) {
        found.text = cursor.take_while(is_digit);
    } else {
        return Match::missing;
    }
    const auto value = parse_number(found.text.text, base);
    found.number = value.value_or(0);
    return valid_if(value && found.text.text.size() <= most_digits && short_enough(operand, found) &&
                    (base != 10 || found.number <= 0x7FFFFFFF));
}

Match scan_value(Cursor& cursor, const Operand& operand, Found& found) {
    if (!is_letter(cursor.peek()) || cursor.peek(1) != '\'') {
        return Match::missing;
    }
    found.type = cursor.peek();
    cursor.advance();
    found.text = cursor.take_quoted(operand.keeps_case);
    return Match::found;
}

Match scan_parenthesized(Cursor& cursor, const Operand& operand, Found& found) {
    if (!cursor.take('(')) {
        return Match::missing;
    }
    const std::size_t start = cursor.at();
    cursor.skip_enclosed();
    found.text = cursor.since(start, operand.keeps_case);
    cursor.advance();
    return Match::found;
}

/// A member or a job's identifier, if there is one.
bool scan_member(Cursor& cursor, const Operand& operand, Found& found) {
    if (!cursor.take('(')) {
        return true;
    }
    cursor.skip_separators();
    found.member = cursor.take_while(is_alphameric, operand.keeps_case);
    cursor.skip_separators();
    return is_name(to_upper(found.member.text)) && (cursor.take(')') || cursor.at_end());
}

bool is_data_set_name(const Operand& operand, const std::string& name) {
    if (operand.dd_name) {
        return is_name(name);
    }
    if (operand.volume_serial && !name.empty() && is_digit(name.front())) {
        return name.size() <= longest_serial && std::ranges::all_of(name, is_alphameric);
    }
    return name.size() <= longest_data_set_name && std::ranges::all_of(split(name, '.'), [&](std::string_view part) {
               return is_name(part) || (part == "*" && operand.kind == Kind::data_set_pattern);
           });
}

Match scan_data_set(Cursor& cursor, const Operand& operand, std::string_view prefix, Found& found) {
    const char first = cursor.peek();
    if (!is_letter(first) && first != '\'' && first != '(' && (first != '*' || operand.kind == Kind::data_set) &&
        (!is_digit(first) || !operand.volume_serial)) {
        return Match::missing;
    }
    const bool quoted = cursor.take('\'');
    if (cursor.peek() != '(') {
        found.text =
            cursor.take_while([](char c) { return is_alphameric(c) || c == '.' || c == '*'; }, operand.keeps_case);
        found.text.quoted = quoted;
        if (found.text.text.empty() || !is_data_set_name(operand, to_upper(found.text.text))) {
            return Match::invalid;
        }
        const bool prefixed = operand.prefixed && !quoted && !prefix.empty() && is_letter(first) && !operand.dd_name;
        found.qualified = (prefixed ? std::string(prefix) + '.' : "") + found.text.text;
    }
    return valid_if(found.qualified.size() <= longest_data_set_name && scan_member(cursor, operand, found) &&
                    !(operand.dd_name && (found.member.present || quoted)) &&
                    (!quoted || (found.text.present && (cursor.take('\'') || cursor.at_line_end()))));
}

Match scan_name(Cursor& cursor, const Operand& operand, std::size_t longest, Found& found) {
    if (!is_letter(cursor.peek())) {
        return Match::missing;
    }
    found.text = cursor.take_while(is_alphameric, operand.keeps_case);
    return valid_if(found.text.text.size() <= longest &&
                    (operand.kind != Kind::job || scan_member(cursor, operand, found)));
}

} // namespace

Match scan_reserved_word(Cursor& cursor, const Operand& operand, Found& found) {
    std::size_t longest = 0;
    for (std::size_t index = 0; index < operand.names.size(); ++index) {
        const std::string name = to_upper(operand.names[index].text);
        const char next = cursor.peek(name.size());
        if (name.size() > longest && to_upper(cursor.text().substr(cursor.at(), name.size())) == name &&
            (!is_alphameric(name.back()) || (!is_alphameric(next) && next != '-'))) {
            longest = name.size();
            found.number = static_cast<std::uint32_t>(index + 1);
        }
    }
    if (longest == 0) {
        return Match::missing;
    }
    cursor.advance(longest);
    found.text = cursor.since(cursor.at() - longest);
    return Match::found;
}

Match scan_form(Cursor& cursor, const Operand& operand, std::string_view prefix, Found& found) {
    if (operand.takes_asterisk && cursor.peek() == '*') {
        Cursor after = cursor;
        after.advance();
        if (after.at_break() || after.peek() == ')' || after.peek() == ':') {
            found.text = after.since(cursor.at());
            found.qualified = found.text.text;
            cursor = after;
            return Match::found;
        }
    }
    switch (operand.kind) {
    case Kind::value:
        return scan_value(cursor, operand, found);
    case Kind::address:
        return scan_address(cursor, operand.extended, found);
    case Kind::parenthesized:
        return scan_parenthesized(cursor, operand, found);
    case Kind::userid:
    case Kind::userid_two_passwords:
        return scan_name(cursor, operand, longest_userid, found);
    case Kind::job:
        return scan_name(cursor, operand, 8, found);
    case Kind::data_set:
    case Kind::data_set_pattern:
        return scan_data_set(cursor, operand, prefix, found);
    case Kind::quoted:
        return cursor.peek() == '\'' ? scan_characters(cursor, operand, found) : Match::missing;
    case Kind::identifier:
        return scan_identifier(cursor, operand, found);
    case Kind::characters:
        return scan_characters(cursor, operand, found);
    case Kind::integer:
        return scan_integer(cursor, operand, found);
    case Kind::hexadecimal:
        return scan_hexadecimal(cursor, operand, found);
    case Kind::statement:
    case Kind::constant:
    case Kind::variable:
    case Kind::constant_or_variable:
        return scan_term(cursor, operand, found);
    case Kind::reserved_word:
        return scan_reserved_word(cursor, operand, found);
    default:
        return Match::missing;
    }
}

} // namespace glasshouse::tso::parsing
