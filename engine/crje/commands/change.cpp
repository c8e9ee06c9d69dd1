// CHANGE: IHKCGN.

#include "engine/crje/commands/typed_text.hpp"

namespace glasshouse::crje {

namespace {

struct Substitution {
    RangeOperands lines;
    std::string old_text{};
    std::string new_text{};
    bool all = false;
};

void skip_separators(std::string_view& text) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t,"), text.size()));
}

RangeOperands take_change_range(std::string_view& text) {
    std::vector<Operand> numbers;
    for (skip_separators(text); numbers.size() < 2 && !text.empty() && is_digit(text.front()); skip_separators(text)) {
        const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
        // A word such as 2X is a faulty number, unless its first digit comes again as a delimiter would.
        if (digits < text.size() && is_name(to_upper(text.substr(digits, 1)))) {
            if (!numbers.empty() && text.find(text.front(), digits) != std::string_view::npos) {
                throw Refusal(Msg::illegal_delimiter, {text.substr(0, 1)});
            }
            throw Refusal(Msg::invalid_line_number, {text.substr(0, text.find_first_of(" \t,"))});
        }
        numbers.push_back({std::string(text.substr(0, digits))});
        text.remove_prefix(digits);
    }
    Operands operands = numbers;
    required_first(operands, "LINE NUMBER");
    return take_range(operands, Msg::invalid_line_number);
}

Substitution parse_change(std::string_view text) {
    Substitution parsed{take_change_range(text)};
    text = trim_right(text);
    if (text.empty()) {
        throw Refusal(Msg::operand_missing, {"TEXT"});
    }
    const char delimiter = text.front();
    if (is_digit(delimiter)) {
        throw Refusal(Msg::illegal_delimiter, {text.substr(0, 1)});
    }
    const std::vector<std::string_view> parts = split(text.substr(1), delimiter);
    if (parts.size() < 2 || parts[0].empty()) {
        throw Refusal(Msg::operand_missing, {"TEXT"});
    }
    for (const std::size_t which : {0U, 1U}) {
        if (parts[which].size() > longest_message_text) {
            throw Refusal(Msg::text_too_long, {std::to_string(which + 1)});
        }
    }
    parsed.old_text = parts[0];
    parsed.new_text = parts[1];
    if (parts.size() > 2) {
        const auto rest = parse_operands(text.substr(parts[0].size() + parts[1].size() + 3)).operands;
        parsed.all = !rest.empty();
        if (parsed.all && !rest.front().is("A[LL]")) {
            throw Refusal(Msg::invalid_operand, {rest.front().shown()});
        }
        allow_at_most(rest, 1);
    }
    return parsed;
}

} // namespace

void change(Session& session, std::string_view operands, LineRange allowed) {
    if (parse_operands(operands.substr(0, operands.find_first_not_of("0123456789 ,\t"))).extra_commas) {
        session.say(Msg::extra_commas);
    }
    const Substitution wanted = parse_change(in_file_case(session, operands));
    require_within(allowed, wanted.lines.range);
    require_lines(session, wanted.lines);
    bool found = false;
    for (const NumberedLine& line : session.file().lines(wanted.lines.range)) {
        if (const auto changed = conversation::substituted(padded(line.text, session.file().entry().width()),
                                                           wanted.old_text, wanted.new_text, wanted.all)) {
            put_line(session, line.number, *changed);
            found = true;
        }
    }
    if (!found) {
        throw Refusal(Msg::text_not_found);
    }
}

} // namespace glasshouse::crje
