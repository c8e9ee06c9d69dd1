// The operands of IKJTERM, which are COBOL's: constants, variables and statement numbers.

#include "engine/core/text.hpp"
#include "engine/tso/parse/forms/forms.hpp"

#include <algorithm>

namespace glasshouse::tso::parsing {

namespace {

using Kind = TermForm::Kind;

constexpr std::size_t most_fixed_digits = 18;
constexpr std::size_t most_floating_digits = 16;
constexpr std::size_t longest_literal = 120;
constexpr std::size_t longest_data_name = 30;
constexpr std::size_t most_qualifiers = 255;
constexpr std::size_t most_subscripts = 3;

bool is_plain(char c) {
    return is_plain_letter(c) || is_digit(c);
}

bool is_name_character(char c) {
    return is_plain(c) || c == '-';
}

bool is_data_name(const Piece& piece) {
    const std::string name = to_upper(piece.text);
    return name.size() <= longest_data_name && std::ranges::any_of(name, is_plain_letter) && name.front() != '-' &&
           name.back() != '-';
}

/// True for a minus.
bool take_sign(Cursor& cursor) {
    return !cursor.take('+') && cursor.take('-');
}

/// False if there is one, and it is too long.
bool scan_program(Cursor& cursor, const Operand& operand, TermForm& term) {
    Cursor after = cursor;
    Piece name = after.take_while(is_plain, operand.keeps_case);
    if (is_plain_letter(cursor.peek()) && after.take('.')) {
        term.program = std::move(name);
        cursor = after;
    }
    return term.program.text.size() <= 8;
}

Match scan_statement(Cursor& cursor, const Operand& operand, Found& found) {
    found.term.kind = Kind::statement;
    bool sound = scan_program(cursor, operand, found.term);
    if (!found.term.program.present && !is_digit(cursor.peek())) {
        return Match::missing;
    }
    found.text = cursor.take_while(is_digit);
    if (cursor.take('.')) {
        found.term.verb = cursor.take_while(is_digit);
        sound = sound && found.term.verb.text.size() == 1;
    }
    return sound && !found.text.text.empty() && found.text.text.size() <= 6 ? Match::found : Match::invalid;
}

Match scan_number(Cursor& cursor, Found& found) {
    TermForm& term = found.term;
    term.negative = take_sign(cursor);
    const std::size_t start = cursor.at();
    std::size_t digits = cursor.take_while(is_digit).text.size();
    std::size_t places = 0;
    if (cursor.take('.')) {
        term.point = cursor.since(cursor.at() - 1);
        places = cursor.take_while(is_digit).text.size();
        digits += places;
    }
    found.text = cursor.since(start);
    bool sound = digits <= most_fixed_digits && (places > 0 || !term.point.present);
    if (term.point.present && cursor.take('E')) {
        term.kind = Kind::floating;
        term.negative_exponent = take_sign(cursor);
        term.exponent = cursor.take_while(is_digit);
        sound = digits <= most_floating_digits && !term.exponent.text.empty() && term.exponent.text.size() <= 2;
    }
    return sound && digits > 0 ? Match::found : Match::invalid;
}

Match scan_constant(Cursor& cursor, const Operand& operand, Found& found) {
    const char first = cursor.peek();
    if (first == '\'') {
        found.term.kind = Kind::characters;
        found.text = cursor.take_quoted(operand.keeps_case);
        return !found.text.text.empty() && found.text.text.size() <= longest_literal ? Match::found : Match::invalid;
    }
    if (is_digit(first) || first == '+' || first == '-' || first == '.') {
        return scan_number(cursor, found);
    }
    found.term.kind = Kind::figurative;
    return scan_reserved_word(cursor, operand, found);
}

/// Passes OF or IN, and the separators around it.
bool take_qualifying_word(Cursor& cursor) {
    Cursor after = cursor;
    after.skip_separators();
    const std::string word = after.take_while(is_name_character).text;
    if ((word != "OF" && word != "IN") || !after.at_break()) {
        return false;
    }
    after.skip_separators();
    cursor = after;
    return true;
}

bool scan_subscripts(Cursor& cursor, const Operand& subscript, TermForm& term) {
    Cursor after = cursor;
    after.skip_separators();
    if (!after.take('(')) {
        return true;
    }
    cursor = after;
    cursor.skip_enclosed();
    cursor.advance();
    for (after.skip_separators(); !after.at_end() && after.peek() != ')'; after.skip_separators()) {
        if (term.subscripts.size() == most_subscripts ||
            scan_term(after, subscript, term.subscripts.emplace_back()) != Match::found ||
            (!after.at_break() && after.peek() != ')')) {
            return false;
        }
    }
    if (after.take(')')) {
        cursor = after;
    }
    return !term.subscripts.empty();
}

Match scan_variable(Cursor& cursor, const Operand& operand, Found& found) {
    if (!is_plain(cursor.peek())) {
        return Match::missing;
    }
    TermForm& term = found.term;
    term.kind = Kind::variable;
    const std::size_t start = cursor.at();
    std::optional<std::size_t> fault;
    const auto require = [&fault](bool sound, std::size_t at) {
        if (!sound && !fault) {
            fault = at;
        }
    };
    require(scan_program(cursor, operand, term), start);
    found.text = cursor.take_while(is_name_character, operand.keeps_case);
    require(is_data_name(found.text), start);
    const std::size_t name_end = cursor.at();
    while (take_qualifying_word(cursor)) {
        const std::size_t at = cursor.at();
        term.qualifiers.push_back(cursor.take_while(is_name_character, operand.keeps_case));
        require(is_data_name(term.qualifiers.back()) && term.qualifiers.size() <= most_qualifiers, at);
    }
    const std::size_t names_end = cursor.at();
    require(operand.parts.empty() || scan_subscripts(cursor, operand.parts.front(), term), names_end);
    if (!fault) {
        return Match::found;
    }
    if (!cursor.at_break() && cursor.peek() != ')') {
        cursor.skip_operand();
    }
    // The qualifiers that are sound are left out.
    found.typed = cursor.since(start, operand.keeps_case).text;
    if (*fault > name_end) {
        found.typed.replace(name_end - start, *fault - name_end, "...");
    }
    return Match::invalid;
}

} // namespace

Match scan_term(Cursor& cursor, const Operand& operand, Found& found) {
    if (operand.kind == Operand::Kind::statement) {
        return scan_statement(cursor, operand, found);
    }
    if (operand.kind == Operand::Kind::constant) {
        return scan_constant(cursor, operand, found);
    }
    if (operand.kind == Operand::Kind::constant_or_variable) {
        // A data name may begin with a digit.
        Cursor after = cursor;
        const bool named = is_digit(cursor.peek()) && is_data_name(after.take_while(is_name_character));
        if (const Match match = named ? Match::missing : scan_constant(cursor, operand, found);
            match != Match::missing) {
            return match;
        }
    }
    return scan_variable(cursor, operand, found);
}

} // namespace glasshouse::tso::parsing
