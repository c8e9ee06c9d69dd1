#include "engine/language/assembler/code/expression.hpp"

#include "engine/language/message_table.hpp"

#include <algorithm>

namespace glasshouse::language::assembler {

namespace {

/// Terms of one section and of opposite signs cancel.
void add_value(Value& sum, const Value& addend, int sign, const Cursor& in) {
    sum.number = static_cast<std::int32_t>(sum.number + std::int64_t{sign} * addend.number);
    for (std::size_t index = 0; index < addend.terms.size() && addend.terms[index] != 0; ++index) {
        const auto term = static_cast<std::int16_t>(sign * addend.terms[index]);
        if (auto* opposite = std::ranges::find(sum.terms, -term); opposite != sum.terms.end()) {
            std::shift_left(opposite, sum.terms.end(), 1);
            sum.terms.back() = 0;
        } else if (sum.terms.back() == 0) {
            *std::ranges::find(sum.terms, 0) = term;
        } else {
            in.fail(Message::too_many_terms);
        }
    }
}

} // namespace

Value Evaluator::expression(Cursor& in) {
    Value sum = product(in);
    while (in.peek() == '+' || in.peek() == '-') {
        const int sign = in.peek() == '+' ? 1 : -1;
        in.skip();
        add_value(sum, product(in), sign, in);
    }
    return sum;
}

std::int32_t Evaluator::absolute(Cursor& in, std::int32_t least, std::int32_t most, Message out_of_range,
                                 Message relocatable) {
    const char* start = in.place();
    const Value value = expression(in);
    if (spoiled_) {
        return least;
    }
    if (!value.absolute() || value.number < least || value.number > most) {
        throw Fault{value.absolute() ? out_of_range : relocatable, {}, start};
    }
    return value.number;
}

Value Evaluator::product(Cursor& in) {
    Value value = term(in);
    while (in.peek() == '*' || in.peek() == '/') {
        const bool multiply = in.peek() == '*';
        in.skip();
        const Value operand = term(in);
        if (!value.absolute() || !operand.absolute()) {
            in.fail(Message::relocatability);
        }
        const std::int64_t left = value.number;
        const std::int64_t quotient = multiply || operand.number == 0 ? 0 : left / operand.number;
        value.number = static_cast<std::int32_t>(multiply ? left * operand.number : quotient);
    }
    return value;
}

Value Evaluator::term(Cursor& in) {
    const Nesting nesting(depth_);
    if (depth_ > Nesting::deepest) {
        in.fail(Message::too_many_parentheses);
    }
    if (in.at_self_defining_term()) {
        return {.number = in.self_defining_term()};
    }
    if (in.peek() == 'L' && in.peek(1) == '\'') {
        in.skip(2);
        return {.number = static_cast<std::int32_t>(in.take('*') ? location_length : symbol(in).length)};
    }
    if (is_letter(in.peek())) {
        return symbol(in);
    }
    if (in.take('*')) {
        return counter(in);
    }
    if (in.take('(')) {
        const Value inside = expression(in);
        in.expect(')');
        return inside;
    }
    if (in.peek() == '+' || in.peek() == '-') {
        const int sign = in.peek() == '+' ? 1 : -1;
        in.skip();
        const Value operand = term(in);
        Value result{.length = operand.length};
        add_value(result, operand, sign, in);
        return result;
    }
    if (in.peek() != '=') {
        in.fail(in.done() || in.peek() == ',' ? Message::missing_operand : Message::expression_syntax);
    }
    return literal(in);
}

Value Evaluator::counter(const Cursor& in) {
    if (location.section == SectionId::none) {
        if (!begin_section) {
            in.fail(Message::location_counter);
        }
        location = begin_section();
    }
    const Value value = Value::at(location, location_length);
    return pass_ == Pass::second ? program_.relocated(value) : value;
}

Value Evaluator::literal(Cursor& in) {
    const Literal* found = std::exchange(literals[0], std::exchange(literals[1], nullptr));
    if (found == nullptr || !in.rest().starts_with(found->text)) {
        in.fail(Message::literal_usage);
    }
    in.skip(found->text.size());
    return program_.relocated(Value::at(found->location, found->length));
}

Value Evaluator::symbol(Cursor& in) {
    const char* start = in.place();
    const std::string_view name = in.word();
    if (!is_name(name)) {
        throw Fault{Message::invalid_symbol, std::string(name), start};
    }
    if (pass_ == Pass::attributes) {
        const auto found = program_.symbols.find(name);
        if (found == program_.symbols.end() || !found->second.defined()) {
            in.fail(Message::not_previously_defined);
        }
        return found->second.value;
    }
    Symbol& entry = program_.symbol(name);
    if (entry.references.empty() || entry.references.back() != statement_) {
        entry.references.push_back(statement_);
    }
    if (entry.defined()) {
        return pass_ == Pass::second && !entry.value.absolute() ? program_.relocated(entry.value) : entry.value;
    }
    if (pass_ == Pass::first) {
        throw Fault{Message::not_previously_defined, std::string(name), start};
    }
    program_.diagnostics.report(statement_, {Message::undefined_symbol, std::string(name), start},
                                program_.statements[statement_ - 1].operand);
    spoiled_ = true;
    return {};
}

} // namespace glasshouse::language::assembler
