// The parser's work on positional operands.

#include "engine/core/text.hpp"
#include "engine/tso/parse/parser.hpp"
#include "engine/tso/parse/scan.hpp"

#include <algorithm>
#include <span>

namespace glasshouse::tso::parsing {

namespace {

using Kind = Operand::Kind;

constexpr std::size_t expression_parts = 3;

bool is_data_set(const Operand& operand) {
    return operand.kind == Kind::data_set || operand.kind == Kind::data_set_pattern;
}

std::size_t passwords_of(const Operand& operand) {
    if (operand.kind == Kind::userid_two_passwords) {
        return 2;
    }
    return operand.kind == Kind::userid || is_data_set(operand) ? 1 : 0;
}

bool may_hold_parenthesis(const Operand& operand) {
    return is_data_set(operand) || operand.kind == Kind::job || operand.kind == Kind::characters ||
           operand.kind == Kind::hexadecimal || !operand.parts.empty() ||
           (operand.kind == Kind::identifier && operand.other == Characters::any);
}

bool may_delimit(char c) {
    return !is_digit(c) && std::string_view("*();\x0E\x0F").find(c) == std::string_view::npos;
}

std::string invalid_lead(const Operand& operand) {
    if (!operand.what.empty()) {
        return "IKJ56702I INVALID " + operand.what;
    }
    switch (operand.kind) {
    case Kind::data_set:
    case Kind::data_set_pattern:
        if (operand.dd_name) {
            return "IKJ56702I INVALID DDNAME";
        }
        return operand.volume_serial ? "IKJ56702I INVALID VOLUME SERIAL" : "IKJ56709I INVALID DATA SET NAME";
    case Kind::userid:
    case Kind::userid_two_passwords:
        return "IKJ56710I INVALID USERID";
    case Kind::address:
        return "IKJ56711I INVALID ADDRESS";
    case Kind::value:
        return "IKJ56713I INVALID VALUE";
    case Kind::job:
        return "IKJ56702I INVALID JOBNAME";
    default:
        return "IKJ56715I INVALID STRING";
    }
}

/// A plus sign tells the user that a question mark will bring more.
Message with_levels(std::string text, const std::string& lead, std::vector<std::string> levels) {
    for (std::string& level : levels) {
        level.insert(0, lead);
    }
    return {std::move(text) + (levels.empty() ? "" : "+"), std::move(levels)};
}

const char* const enter = "IKJ56700A ENTER ";
const char* const missing = "IKJ56701I MISSING ";

} // namespace

void Parser::begin_operand() {
    Field& here = field();
    if (here.next == here.size) {
        if (!here.expression) {
            here.stage = Field::Stage::keywords;
            return;
        }
        const bool sound = !more();
        const Field parts = here;
        fields_.pop_back();
        end_expression(parts, sound);
        return;
    }
    const Operand& operand = here.operands[here.next];
    here.current = &operand;
    if (operand.kind == Kind::string) {
        scan_string();
        return;
    }
    here.delimiter.reset();
    here.rest_of_line = false;
    if (operand.kind == Kind::keyword || operand.kind == Kind::delimiter) {
        ++here.next;
    } else if (operand.kind == Kind::space) {
        begin_rest_of_line();
    } else if (!more() || belongs_to_keyword()) {
        operand_missing();
    } else if (operand.takes_list && operand.kind != Kind::parenthesized && input().peek() == '(' &&
               (!is_data_set(operand) || here.owner == nullptr || here.size != 1)) {
        input().advance();
        here.list = Field::List::own_parentheses;
        here.list_floor = inputs_.size();
        here.stage = Field::Stage::item;
    } else if (operand.takes_list && here.owner != nullptr && here.size == 1) {
        here.list = Field::List::fields_parentheses;
        here.stage = Field::Stage::item;
    } else {
        scan_entry();
    }
}

void Parser::begin_rest_of_line() {
    Cursor& cursor = input();
    // Command scan has passed the separators after the name, and all but the first are part of the string.
    if (const ScannedCommand command = scan_command(cursor.text(), 0, false);
        cursor.line() == 0 && command.kind == ScannedCommand::Kind::valid && command.offset == cursor.at()) {
        cursor.move_to(command.name_offset + command.name.size());
    }
    if (!cursor.take(' ')) {
        cursor.take(',');
    }
    field().rest_of_line = true;
    ++field().next;
}

void Parser::begin_expression() {
    const Operand& operand = *field().current;
    const std::size_t start = input().at();
    input().advance();
    open_field({.operands = operand.parts.data(),
                .size = std::min(operand.parts.size(), expression_parts),
                .enclosed = true,
                .expression = true,
                .start = start});
}

void Parser::end_expression(const Field& parts, bool sound) {
    while (inputs_.size() > parts.floor) {
        inputs_.pop_back();
    }
    input().skip_enclosed();
    input().advance();
    field().entry = {};
    field().entry.first.text = input().since(parts.start);
    field().entry.first.typed = field().entry.first.text.text;
    if (sound) {
        store_entry();
    } else {
        operand_invalid(field().entry.first.typed);
    }
}

void Parser::next_item() {
    if (more()) {
        scan_entry();
        return;
    }
    if (field().list == Field::List::own_parentheses) {
        input().take(')');
    }
    field().list = Field::List::none;
    if (field().items == 0) {
        operand_missing();
    } else {
        end_operand();
    }
}

void Parser::scan_entry() {
    Field& here = field();
    if (here.current->kind == Kind::expression && input().peek() == '(') {
        begin_expression();
        return;
    }
    const Operand& declared = here.operands[here.next];
    if (declared.kind == Kind::expression && declared.parts.size() > expression_parts) {
        here.current = &declared.parts[expression_parts];
    }
    const Operand& operand = *here.current;
    const std::size_t start = input().at();
    Cursor cursor = input();
    here.entry = {};
    const Match match = scan_range(cursor, here.entry);
    if (match == Match::found) {
        input() = cursor;
        here.stage = Field::Stage::passwords;
        return;
    }
    // What begins wrongly is taken as a mistake only where it can be nothing else.
    const bool expected = declared.prompt_text.has_value() || (declared.strict && !has_keywords());
    if (match == Match::missing && here.stage == Field::Stage::operand && (!expected || could_be_later_operand())) {
        operand_missing();
        return;
    }
    std::string shown = match == Match::invalid && !here.entry.last ? here.entry.first.typed : "";
    if (shown.empty()) {
        // A password is not shown, and still stands when the name has been corrected.
        cursor = input();
        cursor.skip_operand(passwords_of(operand) > 0 ? "/" : "");
        shown = cursor.since(start, operand.keeps_case).text;
    }
    input() = cursor;
    operand_invalid(shown);
}

Match Parser::scan_range(Cursor& cursor, Entry& entry) {
    const Operand& operand = *field().current;
    std::size_t start = cursor.at();
    if (const Match match = scan_form(cursor, operand, prefix_, entry.first); match != Match::found) {
        return match;
    }
    std::string typed = cursor.since(start, operand.keeps_case).text;
    if (operand.takes_range && (operand.kind != Kind::hexadecimal || entry.first.type == 'X') && cursor.take(':')) {
        start = cursor.at();
        Found& last = entry.last.emplace();
        if (cursor.at_break() || scan_form(cursor, operand, prefix_, last) != Match::found ||
            (operand.kind == Kind::hexadecimal && last.type != 'X')) {
            return Match::invalid;
        }
        last.typed = cursor.since(start, operand.keeps_case).text;
    }
    if (!ends_properly(cursor, entry.first)) {
        return Match::invalid;
    }
    entry.first.typed = std::move(typed);
    return Match::found;
}

bool Parser::ends_properly(const Cursor& cursor, const Found& found) {
    const Field& here = field();
    const Operand& operand = *here.current;
    const char next = cursor.peek();
    if (cursor.at_break() || operand.kind == Kind::parenthesized || operand.kind == Kind::quoted) {
        return true;
    }
    if (next == ')') {
        return here.enclosed || here.list != Field::List::none;
    }
    if (next == '/' && passwords_of(operand) > 0) {
        return true;
    }
    if (here.expression) {
        return operand.kind == Kind::reserved_word || (!is_alphameric(next) && next != '(' && next != '.');
    }
    if (here.next + 1 == here.size || here.list != Field::List::none || found.member.present) {
        return false;
    }
    // The next operand may bring a delimiter of its own.
    const Operand& following = here.operands[here.next + 1];
    switch (following.kind) {
    case Kind::delimiter:
    case Kind::string:
        return next == '/' || next == '\'' || next == '=';
    case Kind::quoted:
        return next == '\'';
    case Kind::parenthesized:
    case Kind::expression:
        return next == '(';
    default:
        return next == '(' && following.takes_list;
    }
}

bool Parser::belongs_to_keyword() {
    const Operand& operand = *field().current;
    Cursor cursor = input();
    const Lookup found = look_up(cursor.take_word("(").text);
    if (found.keyword == nullptr) {
        return false;
    }
    if (cursor.peek() != '(') {
        return operand.yields_to_keywords && !found.ambiguous;
    }
    return (found.ambiguous || found.keyword->names[found.name].subfield) &&
           (operand.yields_to_keywords || !may_hold_parenthesis(operand));
}

bool Parser::could_be_later_operand() {
    const Field& here = field();
    if (Cursor cursor = input(); look_up(cursor.take_word("(").text).keyword != nullptr) {
        return true;
    }
    const char first = input().peek();
    return std::ranges::any_of(std::span(here.operands, here.size).subspan(here.next + 1), [&](const Operand& later) {
        Cursor cursor = input();
        Found ignored;
        return (first == '(' && (later.takes_list || later.kind == Kind::expression)) ||
               (later.kind == Kind::string && may_delimit(first)) ||
               scan_form(cursor, later, prefix_, ignored) != Match::missing;
    });
}

void Parser::scan_string() {
    Field& here = field();
    const Operand& operand = *here.current;
    here.entry = {};
    Piece& text = here.entry.first.text;
    if (!here.rest_of_line && !here.delimiter) {
        if (!more() || !may_delimit(input().peek()) || (operand.yields_to_keywords && belongs_to_keyword())) {
            operand_missing();
            return;
        }
        if (operand.may_be_quoted && input().peek() == '\'') {
            text = input().take_quoted(operand.keeps_case);
        } else {
            here.delimiter = input().text()[input().at()];
            input().advance();
        }
    }
    if (!text.present) {
        Cursor& cursor = input();
        if (cursor.at_line_end() && (here.rest_of_line || operand.prompt_text || operand.default_text)) {
            here.delimiter.reset();
            operand_missing();
            return;
        }
        const std::size_t start = cursor.at();
        cursor.move_to(here.delimiter ? cursor.text().find(*here.delimiter, start) : std::string_view::npos);
        text = cursor.since(start, operand.keeps_case);
        if (cursor.at_line_end()) {
            here.delimiter.reset();
        }
        cursor.advance();
    }
    here.entry.first.typed = text.text;
    store_entry();
}

void Parser::scan_supplied() {
    Field& here = field();
    const Operand& operand = *here.current;
    const bool bare_default = here.from_default && ((operand.kind == Kind::quoted && input().peek() != '\'') ||
                                                    (operand.kind == Kind::parenthesized && input().peek() != '('));
    if (operand.kind == Kind::string || bare_default) {
        input().move_to(std::string_view::npos);
        here.entry = {};
        here.entry.first.text = input().since(0, operand.keeps_case);
        here.entry.first.typed = here.entry.first.text.text;
        inputs_.pop_back();
        store_entry();
        return;
    }
    input().skip_separators();
    if (input().at_end()) {
        inputs_.pop_back();
        end_operand();
    } else if (here.from_default && operand.takes_list && operand.kind != Kind::parenthesized && input().take('(')) {
        here.list = Field::List::own_parentheses;
        here.list_floor = inputs_.size();
        here.stage = Field::Stage::item;
    } else {
        scan_entry();
    }
}

void Parser::scan_passwords() {
    const Found& found = field().entry.first;
    if (found.passwords.size() >= passwords_of(*field().current) || !more() || !input().take('/')) {
        store_entry();
        return;
    }
    input().skip_separators();
    if (!input().at_end() && input().peek() != ')' && input().peek() != '/') {
        take_password(input());
        return;
    }
    const std::string whose = "PASSWORD FOR " + found.typed;
    ask(Awaited::password,
        {.prompt = {"IKJ56705A ENTER " + whose}, .refusal = {"IKJ56705I MISSING " + whose}, .hidden = true});
}

void Parser::take_password(Cursor& cursor) {
    const bool keep_case = field().current->keeps_case;
    const bool quoted = cursor.peek() == '\'';
    Piece password = quoted ? cursor.take_quoted(keep_case) : cursor.take_word("/", keep_case);
    if (!password.text.empty() && password.text.size() <= 8 &&
        (quoted || std::ranges::all_of(to_upper(password.text), is_alphameric))) {
        field().entry.first.passwords.push_back(std::move(password));
        return;
    }
    const std::string complaint = "IKJ56708I INVALID PASSWORD";
    ask(Awaited::password,
        {.complaint = complaint, .prompt = {"IKJ56703A REENTER"}, .refusal = {complaint}, .hidden = true});
}

void Parser::store_entry() {
    Field& here = field();
    const Operand& operand = *here.current;
    results_.store(operand, here.items, here.entry);
    here.stage = Field::Stage::stored;
    const bool null = here.entry.first.text.present && here.entry.first.text.text.empty() && here.entry.first.type == 0;
    if (operand.valid || (operand.exit && !null)) {
        need_ = {.kind = Need::Kind::verdict, .operand = &operand};
    }
}

void Parser::end_entry() {
    ++field().items;
    if (field().list == Field::List::none) {
        end_operand();
    } else {
        field().stage = Field::Stage::item;
    }
}

void Parser::end_operand() {
    Field& here = field();
    ++here.next;
    here.stage = Field::Stage::operand;
    here.list = Field::List::none;
    here.items = 0;
    here.from_default = false;
}

void Parser::operand_missing() {
    const Operand& operand = field().operands[field().next];
    if (operand.default_text && !field().from_default) {
        supply(*operand.default_text, true);
    } else if (operand.prompt_text) {
        ask(Awaited::missing_operand,
            {.prompt = with_levels(enter + *operand.prompt_text, enter, operand.second_level),
             .refusal = with_levels(missing + *operand.prompt_text, missing, operand.second_level),
             .hidden = operand.hidden_reply,
             .topic = topic()});
    } else {
        end_operand();
    }
}

void Parser::operand_invalid(const std::string& shown, bool explained,
                             std::optional<std::vector<std::string>> second_level) {
    const Operand& operand = *field().current;
    if (field().items == 0) {
        forget(operand);
    } else {
        results_.erase(operand, field().items);
    }
    const std::vector<std::string> levels = std::move(second_level).value_or(operand.second_level);
    const std::string complaint = invalid_lead(operand) + (operand.hidden_reply ? "" : ", " + printable(shown));
    ask(Awaited::corrected_operand, {.complaint = explained ? "" : complaint,
                                     .prompt = with_levels("IKJ56703A REENTER", enter, levels),
                                     .refusal = explained ? Message{} : with_levels(complaint, missing, levels),
                                     .hidden = operand.hidden_reply,
                                     .topic = topic()});
}

void Parser::supply(std::string line, bool from_default) {
    push_input(std::move(line));
    field().current = &field().operands[field().next];
    field().stage = Field::Stage::supplied;
    field().from_default = from_default;
}

void Parser::operand_replied(std::string line) {
    Field& here = field();
    here.from_default = false;
    if (here.list != Field::List::none) {
        push_input(std::move(line));
        here.stage = Field::Stage::item;
    } else if (here.current->kind == Kind::string ? trim(line).empty()
                                                  : scan_command(line).kind == ScannedCommand::Kind::empty) {
        operand_missing();
    } else {
        supply(std::move(line), false);
    }
}

std::string Parser::topic() const {
    if (fields_.size() > 1 && fields_[1].owner != nullptr) {
        return "OPERANDS(" + fields_[1].owner->text + ')';
    }
    const Field& top = fields_.front();
    const auto number = std::ranges::count_if(std::span(top.operands, top.next), [](const Operand& operand) {
        return operand.kind != Kind::keyword && operand.kind != Kind::delimiter && operand.kind != Kind::space;
    });
    return "POSITIONAL(" + std::to_string(number + 1) + ')';
}

} // namespace glasshouse::tso::parsing
