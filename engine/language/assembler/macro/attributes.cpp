#include "engine/language/assembler/macro/attributes.hpp"

#include "engine/language/assembler/code/constant.hpp"

namespace glasshouse::language::assembler {

namespace {

char type_attribute(char type, bool explicit_length) {
    if (!explicit_length || std::string_view("CXBPZ").find(type) != std::string_view::npos) {
        return type;
    }
    if (type == 'F' || type == 'H') {
        return 'G';
    }
    return type == 'E' || type == 'D' || type == 'L' ? 'K' : 'R';
}

void add_scaling(Attributes& attributes, const Constant& constant) {
    const std::int32_t length = *attributes.length;
    std::int32_t scale = constant.scale;
    std::int32_t places = 0;
    switch (constant.type) {
    case 'F':
    case 'H':
        places = 8 * length - 1;
        break;
    case 'E':
    case 'D':
    case 'L':
        places = 2 * (length - 1) - (length > 8 ? 2 : 0);
        break;
    case 'P':
    case 'Z': {
        const std::string_view first = constant.values.empty() ? "" : constant.values.front();
        const std::size_t point = first.find('.');
        scale = point == std::string_view::npos ? 0 : static_cast<std::int32_t>(first.size() - point - 1);
        places = constant.type == 'P' ? 2 * length - 1 : length;
        break;
    }
    default:
        return;
    }
    attributes.scaling = scale;
    attributes.integer = places - scale;
}

/// The type alone, of an operand whose modifiers cannot be worked out yet.
char type_as_written(std::string_view operand) {
    Cursor in(operand);
    if (in.peek() == '(') {
        in.skip(std::min(closing_parenthesis(operand), operand.size()) + 1);
    } else if (in.take('&')) {
        in.word();
        in.take('.');
    }
    in.digits();
    return is_constant_type(in.peek()) ? type_attribute(in.peek(), in.peek(1) == 'L') : 'U';
}

} // namespace

Attributes AttributeFinder::of(std::string_view operand) const {
    if (operand.empty()) {
        return {.type = 'O'};
    }
    if (self_defining_value(operand)) {
        return {.type = 'N', .length = 1};
    }
    Attributes attributes;
    if (const auto found = source_.definitions.find(operand); found != source_.definitions.end()) {
        attributes = of_definition(*found->second);
    }
    const auto symbol = program_.symbols.find(operand);
    if (!attributes.length && symbol != program_.symbols.end() && symbol->second.defined()) {
        attributes.length = static_cast<std::int32_t>(symbol->second.value.length);
    }
    return attributes;
}

Attributes AttributeFinder::of_definition(const SourceStatement& statement) const {
    if (statement.operation == nullptr) {
        return {.type = 'M'};
    }
    switch (statement.operation->directive) {
    case Directive::machine:
        return {.type = 'I', .length = static_cast<std::int32_t>(statement.operation->length())};
    case Directive::start:
    case Directive::csect:
    case Directive::dsect:
    case Directive::com:
    case Directive::dxd:
        return {.type = 'J', .length = 1};
    case Directive::extrn:
        return {.type = 'T', .length = 1};
    case Directive::wxtrn:
        return {.type = '$', .length = 1};
    case Directive::ccw:
        return {.type = 'W', .length = 8};
    case Directive::cxd:
        return {.type = 'A', .length = 4};
    case Directive::dc:
    case Directive::ds:
        return of_constant(statement.operand);
    default:
        return {};
    }
}

Attributes AttributeFinder::of_constant(std::string_view operand) const {
    try {
        Cursor in(operand);
        Evaluator evaluator(program_, Evaluator::Pass::attributes);
        const Constant constant = read_constant(in, evaluator, ConstantUse::storage);
        Attributes attributes{.type = type_attribute(constant.type, constant.bits.has_value()),
                              .length = static_cast<std::int32_t>(constant.length_attribute())};
        add_scaling(attributes, constant);
        return attributes;
    } catch (const Fault&) {
        return {.type = type_as_written(operand)};
    }
}

} // namespace glasshouse::language::assembler
