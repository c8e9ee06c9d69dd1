// The ADDRESS operand.

#include "engine/core/text.hpp"
#include "engine/tso/parse/forms/forms.hpp"

namespace glasshouse::tso::parsing {

namespace {

using Base = AddressForm::Base;

constexpr std::size_t longest_symbol = 32;
constexpr std::size_t most_indirections = 255;

bool is_symbol_character(char c) {
    return is_alphameric(c) || c == '_';
}

bool is_displacement(const Piece& digits, bool decimal, bool extended) {
    const auto value = parse_number(digits.text, decimal ? 10 : 16);
    const std::size_t most_extended = decimal ? 10 : 8;
    return value && *value <= 0x7FFFFFFF && digits.text.size() <= (extended ? most_extended : 6);
}

bool scan_relative_or_symbolic(Cursor& cursor, bool extended, Found& found) {
    if (cursor.take('+')) {
        found.address.base = Base::relative;
        found.text = cursor.take_while(is_hex_digit);
        return is_displacement(found.text, false, extended);
    }
    const bool letter = is_letter(cursor.peek());
    found.address.base = Base::symbolic;
    found.text = cursor.take_while(is_symbol_character);
    return letter && found.text.text.size() <= longest_symbol;
}

/// From after the period before the entry name.
bool scan_qualified(Cursor& cursor, bool extended, Found& found) {
    found.address.base = Base::entry;
    found.address.entry = cursor.take_while(is_alphameric);
    return is_name(found.address.entry.text) &&
           (!cursor.take('.') || scan_relative_or_symbolic(cursor, extended, found));
}

bool scan_register(Cursor& cursor, Found& found) {
    found.text = cursor.take_while(is_digit);
    const auto number = parse_number(found.text.text);
    if (cursor.take('R')) {
        found.address.base = Base::general_register;
        return number && *number <= 15;
    }
    found.address.base = cursor.peek() == 'D' ? Base::long_register : Base::short_register;
    return (cursor.take('D') || cursor.take('E')) && number && *number <= 6 && *number % 2 == 0;
}

bool scan_base(Cursor& cursor, bool extended, Found& found) {
    if (cursor.take('.')) {
        return scan_qualified(cursor, extended, found);
    }
    Cursor after = cursor;
    const Piece word = after.take_while(is_symbol_character);
    if (!after.take('.')) {
        return is_digit(cursor.peek()) ? scan_register(cursor, found)
                                       : scan_relative_or_symbolic(cursor, extended, found);
    }
    cursor = after;
    if (is_letter(cursor.peek())) {
        found.address.module = word;
        return is_name(word.text) && scan_qualified(cursor, extended, found);
    }
    found.address.base = Base::absolute;
    found.text = word;
    return is_displacement(word, false, extended);
}

bool scan_indirections(Cursor& cursor, bool extended, std::vector<AddressForm::Step>& steps) {
    while (cursor.peek() == '%' || (extended && cursor.peek() == '?')) {
        const bool wide = cursor.peek() == '?';
        if (steps.back().indirections != 0 && steps.back().wide != wide) {
            steps.emplace_back();
        }
        steps.back().wide = wide;
        if (++steps.back().indirections > most_indirections) {
            return false;
        }
        cursor.advance();
    }
    return true;
}

} // namespace

Match scan_address(Cursor& cursor, bool extended, Found& found) {
    if (!is_alphameric(cursor.peek()) && cursor.peek() != '+' && cursor.peek() != '.') {
        return Match::missing;
    }
    AddressForm& address = found.address;
    address.steps.emplace_back();
    if (!scan_base(cursor, extended, found)) {
        return Match::invalid;
    }
    if (address.base == Base::long_register || address.base == Base::short_register) {
        return Match::found;
    }
    bool sound = scan_indirections(cursor, extended, address.steps);
    if (address.base == Base::general_register && address.steps.front().indirections == 0) {
        return Match::found;
    }
    while (sound && (cursor.peek() == '+' || cursor.peek() == '-')) {
        AddressForm::Step step{cursor.peek()};
        cursor.advance();
        step.digits = cursor.take_while(is_hex_digit);
        step.decimal = cursor.take('N');
        sound = is_displacement(step.digits, step.decimal, extended);
        address.steps.push_back(std::move(step));
        sound = sound && scan_indirections(cursor, extended, address.steps);
    }
    return sound ? Match::found : Match::invalid;
}

} // namespace glasshouse::tso::parsing
