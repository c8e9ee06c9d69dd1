// Variable symbols and their attributes.

#include "engine/language/assembler/macro/conditional.hpp"

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t longest_generated_field = 16'000;
constexpr std::size_t longest_macro_operand = 255;
constexpr std::size_t most_macro_operands = 200;

bool is_sublist(std::string_view operand) {
    return !operand.empty() && closing_parenthesis(operand) == operand.size() - 1;
}

/// An operand that is no sublist is its own first entry.
std::vector<std::string_view> sublist_entries(std::string_view operand) {
    if (is_sublist(operand) && operand.size() > 2) {
        return split_operands(operand.substr(1, operand.size() - 2));
    }
    return operand.empty() ? std::vector<std::string_view>{} : std::vector{operand};
}

std::string magnitude_text(std::int32_t number) {
    return std::to_string(std::abs(std::int64_t{number}));
}

} // namespace

Variable::Element& Conditional::element(Cursor& in, Variable& variable) {
    if (variable.dimension == 0) {
        return variable.value;
    }
    in.expect('(', Message::set_symbol_usage);
    const std::int32_t subscript = arithmetic(in);
    in.expect(')', Message::invalid_subscript);
    const auto place = static_cast<std::size_t>(subscript);
    if (subscript < 1 || place > variable.dimension) {
        in.fail(Message::subscript_range, std::to_string(subscript));
    }
    if (variable.elements.size() < place) {
        effort_ += place - variable.elements.size();
        variable.elements.resize(place);
    }
    return variable.elements[place - 1];
}

Conditional::Reference Conditional::reference(Cursor& in) {
    in.skip();
    if (!is_letter(in.peek())) {
        in.fail(Message::variable_format);
    }
    Variable& variable = scope_.find(in.word());
    if (variable.kind == VariableKind::parameter || variable.kind == VariableKind::operand_list) {
        return operand_reference(in, variable);
    }
    const Variable::Element& value = element(in, variable);
    effort_ += value.text.size();
    return {variable.kind, value.number, value.text};
}

Conditional::Reference Conditional::operand_reference(Cursor& in, const Variable& variable) {
    Reference found{variable.kind, 0, variable.value.text};
    effort_ += found.text.size();
    if (!in.take('(')) {
        return found;
    }
    do {
        const std::int32_t subscript = arithmetic(in);
        const auto place = static_cast<std::size_t>(subscript);
        const bool whole_list = std::exchange(found.kind, VariableKind::parameter) == VariableKind::operand_list;
        if (subscript < (whole_list ? 0 : 1)) {
            in.fail(Message::invalid_subscript, std::to_string(subscript));
        }
        if (whole_list) {
            found.text = place < scope_.operands().size() ? scope_.operands()[place] : std::string_view();
        } else {
            const auto entries = sublist_entries(found.text);
            found.text = place <= entries.size() ? entries[place - 1] : std::string_view();
        }
        effort_ += found.text.size();
    } while (in.take(','));
    in.expect(')', Message::invalid_subscript);
    return found;
}

/// A pair of ampersands stays a pair, and a period after a variable symbol only ends it.
void Conditional::append_variable(Cursor& in, std::string& text) {
    if (!is_letter(in.peek(1))) {
        const std::size_t count = in.peek(1) == '&' ? 2 : 1;
        text.append(count, '&');
        in.skip(count);
        return;
    }
    const Reference value = reference(in);
    if (value.kind == VariableKind::operand_list) {
        in.fail(Message::system_variable, "&SYSLIST");
    }
    if (value.numeric()) {
        text += magnitude_text(value.number);
    } else {
        text += value.text;
    }
    in.take('.');
    if (text.size() > longest_generated_field) {
        in.fail(Message::generated_too_long);
    }
}

void Conditional::substitute(std::string_view field, std::string& text) {
    Cursor in(field);
    while (!in.done()) {
        const std::string_view plain = in.rest().substr(0, in.rest().find('&'));
        text += plain;
        in.skip(plain.size());
        if (!in.done()) {
            append_variable(in, text);
        }
    }
}

std::vector<MacroOperand> Conditional::macro_operands(std::string_view field) {
    std::vector<MacroOperand> operands;
    for (std::string_view written : split_operands(field)) {
        if (operands.size() == most_macro_operands) {
            throw Fault{Message::too_many_operands};
        }
        MacroOperand& operand = operands.emplace_back();
        if (const std::size_t mark = written.find_first_of("='("); mark < written.size() && written[mark] == '=') {
            substitute(written.substr(0, mark), operand.keyword);
            if (is_name(operand.keyword)) {
                written.remove_prefix(mark + 1);
            } else {
                operand.keyword.clear();
            }
        }
        substitute(written, operand.value);
        if (operand.value.size() > longest_macro_operand) {
            throw Fault{Message::operand_too_long};
        }
    }
    return operands;
}

Variable::Element& Conditional::target(std::string_view name_field, VariableKind kind) {
    Cursor in(name_field);
    in.expect('&', Message::set_name);
    Variable& variable = scope_.find(in.word());
    if (variable.kind != kind) {
        in.fail(variable.declaration == nullptr ? Message::illegal_set_symbol : Message::set_symbol_usage, name_field);
    }
    Variable::Element& value = element(in, variable);
    if (!in.done()) {
        in.fail(Message::set_symbol_usage, name_field);
    }
    return value;
}

std::int32_t Conditional::variable_term(Cursor& in) {
    const Reference value = reference(in);
    if (value.numeric() || (value.text.empty() && value.kind != VariableKind::operand_list)) {
        return value.number;
    }
    const auto number = self_defining_value(value.text);
    if (!number) {
        in.fail(Message::illegal_term, value.text);
    }
    return *number;
}

Attributes Conditional::attributes_of(Cursor& in) {
    effort_ += card_width;
    if (is_letter(in.peek())) {
        return attributes_.of(in.word());
    }
    if (in.peek() != '&') {
        in.fail(Message::invalid_attribute);
    }
    const Reference value = reference(in);
    if (value.numeric()) {
        return {.type = 'N', .length = 1};
    }
    return attributes_.of(is_sublist(value.text) ? sublist_entries(value.text).front() : value.text);
}

std::int32_t Conditional::numeric_attribute(Cursor& in) {
    const char* start = in.place();
    const char letter = in.peek();
    in.skip(2);
    if (letter == 'L' || letter == 'S' || letter == 'I') {
        const Attributes found = attributes_of(in);
        const auto& scaled = letter == 'S' ? found.scaling : found.integer;
        const auto& value = letter == 'L' ? found.length : scaled;
        if (!value) {
            in.fail(Message::illegal_attribute, in.since(start));
        }
        return *value;
    }
    if ((letter != 'K' && letter != 'N') || in.peek() != '&') {
        in.fail(Message::invalid_attribute);
    }
    const Reference value = reference(in);
    if (letter == 'K') {
        return static_cast<std::int32_t>(value.numeric() ? magnitude_text(value.number).size() : value.text.size());
    }
    const bool whole_list = value.kind == VariableKind::operand_list;
    return static_cast<std::int32_t>(whole_list ? scope_.operands().size() - 1 : sublist_entries(value.text).size());
}

} // namespace glasshouse::language::assembler
