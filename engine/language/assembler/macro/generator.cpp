#include "engine/language/assembler/macro/generator.hpp"

#include <fmt/core.h>

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t deepest_macro_nest = 255;
constexpr std::size_t cost_of_a_fault = 10;
constexpr std::size_t cost_of_a_search = 50;

bool has_variable_symbol(std::string_view field) {
    for (std::size_t at = field.find('&'); at < field.size() - 1 && !field.empty(); at = field.find('&', at + 2)) {
        if (is_letter(field[at + 1])) {
            return true;
        }
    }
    return false;
}

/// What follows these is remarks.
bool takes_no_operand(const Operation* operation) {
    using enum Directive;
    const Directive directive = operation == nullptr ? machine : operation->directive;
    return directive == csect || directive == dsect || directive == com || directive == cxd || directive == ltorg ||
           directive == eject || directive == repro;
}

void require_balance(std::string_view field) {
    Enclosure enclosure;
    for (std::size_t at = 0; at < field.size(); ++at) {
        enclosure.pass(field, at);
    }
    if (enclosure.quoted || enclosure.depth != 0) {
        throw Fault{enclosure.quoted ? Message::no_ending_apostrophe : Message::unbalanced_parentheses};
    }
}

/// A generated field starts where its model did, if there is room.
void move_to_column(std::string& text, std::size_t column) {
    text.resize(std::max(text.size() + 1, column), ' ');
}

} // namespace

Generator::Generator(Source& source, Program& program, Layout& layout, MacroLibrary& library, const Options& options)
    : source_(source), program_(program), layout_(layout), library_(library), options_(options),
      attributes_(source, program) {
    frames_.emplace_back(source.open_code, globals_).scope.define("SYSPARM", VariableKind::system, options.sysparm);
}

std::size_t Generator::step() {
    if (member_editor_) {
        const std::size_t cards = member_editor_->step();
        if (member_editor_->done()) {
            member_editor_.reset();
        }
        return cards;
    }
    Frame& frame = frames_.back();
    if (frame.next == frame.routine.body.size()) {
        program_.report({Message::end_of_input});
        frames_.clear();
        return 1;
    }
    const SourceStatement& statement = frame.routine.body[frame.next++];
    listed_ = in_macro();
    line_ = in_macro() ? line_ : statement.line;
    Conditional conditional(frame.scope, attributes_);
    const std::size_t searches = sought_.size();
    const std::size_t depth = frames_.size();
    std::size_t cost = 1;
    try {
        interpret(statement, conditional);
    } catch (const Fault& fault) {
        list(statement);
        report(fault, statement);
        cost += cost_of_a_fault;
    }
    if (frames_.size() > depth) {
        cost += 2 + frames_.back().routine.parameters.size() / 4;
    }
    return cost + (sought_.size() - searches) * cost_of_a_search +
           (statement.operand.size() + conditional.effort()) / 32;
}

void Generator::interpret(const SourceStatement& statement, Conditional& conditional) {
    if (in_macro() && statement.fault) {
        report(*statement.fault, statement);
    }
    if (statement.only_listed || statement.comment) {
        list(statement);
        if (in_macro() && !statement.only_listed && statement.remarks.starts_with('*')) {
            emit({.image = statement.remarks, .generated = true});
        }
    } else if (statement.operation != nullptr && is_conditional(statement.operation->directive)) {
        list(statement);
        control(statement, conditional);
    } else {
        model(statement, conditional);
    }
}

void Generator::control(const SourceStatement& statement, Conditional& conditional) {
    Cursor in(statement.operand);
    const Directive directive = statement.operation->directive;
    if (!statement.name.empty() && (directive < Directive::seta || directive > Directive::setc)) {
        report({Message::illegal_name_field, std::string(statement.name)}, statement);
    }
    switch (directive) {
    case Directive::seta:
    case Directive::setb: {
        const bool binary = directive == Directive::setb;
        const std::int32_t value =
            binary ? static_cast<std::int32_t>(conditional.logical(in)) : conditional.arithmetic(in);
        in.expect_end(Message::expression_syntax);
        conditional.target(statement.name, binary ? VariableKind::binary : VariableKind::arithmetic).number = value;
        break;
    }
    case Directive::setc: {
        std::string value = conditional.character(in);
        in.expect_end(Message::expression_syntax);
        conditional.target(statement.name, VariableKind::character).text = std::move(value);
        break;
    }
    case Directive::aif:
        if (in.peek() != '(') {
            in.fail(Message::operand_format);
        }
        if (conditional.logical(in)) {
            branch(in);
        } else if (in.peek() != '.') {
            in.fail(Message::operand_format);
        }
        break;
    case Directive::ago:
        branch(in);
        break;
    case Directive::actr:
        frames_.back().branches_left = conditional.arithmetic(in);
        in.expect_end(Message::expression_syntax);
        break;
    case Directive::mend:
    case Directive::mexit:
        frames_.pop_back();
        break;
    case Directive::anop:
        break;
    default:
        frames_.back().scope.declare(statement);
    }
}

void Generator::branch(Cursor& in) {
    Frame& frame = frames_.back();
    const auto target = frame.routine.sequence_symbols.find(in.rest());
    if (target == frame.routine.sequence_symbols.end()) {
        in.fail(in.peek() == '.' ? Message::undefined_sequence_symbol : Message::operand_format, in.rest());
    }
    if (frame.branches_left > 0) {
        --frame.branches_left;
        frame.next = target->second;
        return;
    }
    program_.report({Message::actr_exceeded, std::string(frame.routine.name)});
    if (in_macro()) {
        abandon_macros();
    } else {
        frames_.clear();
    }
}

void Generator::abandon_macros() {
    while (in_macro()) {
        frames_.pop_back();
    }
}

void Generator::model(const SourceStatement& statement, Conditional& conditional) {
    std::string_view mnemonic = statement.mnemonic;
    std::string substituted;
    const bool variable_operation = has_variable_symbol(mnemonic);
    if (variable_operation) {
        conditional.substitute(mnemonic, substituted);
        mnemonic = trim(substituted);
    }
    const Operation* operation = source_.operations.find(mnemonic);
    if (operation == nullptr && begin_reading_macro(mnemonic)) {
        --frames_.back().next;
        return;
    }
    if (operation == nullptr && source_.macros.contains(mnemonic)) {
        list(statement);
        call(statement, mnemonic, conditional);
        return;
    }
    if (operation != nullptr &&
        (operation->directive >= Directive::ictl || (variable_operation && operation->directive == Directive::repro))) {
        throw Fault{Message::not_to_be_generated, std::string(mnemonic)};
    }
    if (in_macro() || variable_operation || has_variable_symbol(statement.name) ||
        (has_variable_symbol(statement.operand) && !takes_no_operand(operation))) {
        list(statement);
        generate(statement, mnemonic, operation, conditional);
    } else {
        Statement plain = static_cast<const Statement&>(statement);
        plain.operation = operation;
        emit(plain);
        if (statement.fault) {
            program_.report(*statement.fault);
        }
    }
    if (operation == nullptr) {
        program_.report(
            {is_name(mnemonic) ? Message::undefined_operation : Message::invalid_operation, std::string(mnemonic)});
    } else if (operation->directive == Directive::end) {
        frames_.clear();
    }
}

/// The statement is tried again once the member has been read.
bool Generator::begin_reading_macro(std::string_view name) {
    if (source_.macros.contains(name) || !is_name(name) || sought_.contains(name)) {
        return false;
    }
    const std::string_view member = *sought_.insert(program_.store.keep(std::string(name))).first;
    member_cards_ = library_.open(member);
    if (member_cards_) {
        member_editor_.emplace(source_, program_.store, library_, *member_cards_, member);
    }
    return member_editor_.has_value();
}

void Generator::call(const SourceStatement& statement, std::string_view mnemonic, Conditional& conditional) {
    const Routine& macro = source_.macros.at(mnemonic);
    if (macro.fault) {
        throw Fault(*macro.fault);
    }
    if (frames_.size() > deepest_macro_nest) {
        program_.report({Message::nesting_too_deep, fmt::format("{} IS NESTED TOO DEEPLY", mnemonic)});
        abandon_macros();
        return;
    }
    // A macro with no parameters may be followed by remarks alone.
    if (!macro.parameters.empty()) {
        require_balance(statement.operand);
    }
    std::string name;
    conditional.substitute(statement.name, name);
    std::vector<MacroOperand> operands = conditional.macro_operands(statement.operand);
    Scope& scope = frames_.emplace_back(macro, globals_).scope;
    if (const auto fault = scope.bind(macro, trim_right(name), std::move(operands))) {
        program_.report(*fault);
    }
    scope.define("SYSNDX", VariableKind::system, fmt::format("{:04}", ++calls_));
    scope.define("SYSECT", VariableKind::system, layout_.section_name());
    scope.define("SYSPARM", VariableKind::system, options_.sysparm);
}

void Generator::generate(const SourceStatement& statement, std::string_view mnemonic, const Operation* operation,
                         Conditional& conditional) {
    std::string text;
    text.reserve(card_width);
    conditional.substitute(statement.name, text);
    const std::size_t name_size = trim_right(text).size();
    move_to_column(text, statement.columns[0]);
    text += mnemonic;
    move_to_column(text, statement.columns[1]);
    const std::size_t operand_start = text.size();
    if (takes_no_operand(operation)) {
        text += statement.operand;
    } else {
        conditional.substitute(statement.operand, text);
    }
    const std::size_t operand_size = text.size() - operand_start;
    move_to_column(text, statement.columns[2]);
    text += statement.remarks;

    const std::string_view image = program_.store.keep(std::move(text));
    std::string_view operand = trim(image.substr(operand_start, operand_size));
    // A blank that substitution brings ends the operand as any other would.
    Enclosure enclosure;
    for (std::size_t at = 0; at < operand.size(); ++at) {
        enclosure.pass(operand, at);
        if (operand[at] == ' ' && !enclosure.quoted) {
            operand = operand.substr(0, at);
        }
    }
    const std::string_view name = image.starts_with('.') ? std::string_view() : image.substr(0, name_size);
    emit({.image = image, .name = name, .operand = operand, .operation = operation, .generated = true});
}

/// Statements of the open code are listed as they were written, once.
void Generator::list(const SourceStatement& statement) {
    if (std::exchange(listed_, true)) {
        return;
    }
    emit({.image = statement.image});
    if (statement.fault) {
        program_.report(*statement.fault);
    }
}

void Generator::emit(Statement statement) {
    statement.line = line_;
    statement.from_macro = in_macro();
    const Frame& frame = frames_.back();
    if (statement.is(Directive::repro)) {
        const bool follows = frame.next < frame.routine.body.size();
        statement.operand = follows ? frame.routine.body[frame.next].image : std::string_view();
    }
    listed_ = true;
    layout_.add(statement);
}

/// A statement inside a macro is not in the listing, so the message says which it was.
void Generator::report(const Fault& fault, const SourceStatement& statement) {
    if (!in_macro()) {
        program_.report(fault, statement.operand);
        return;
    }
    const std::string place = fmt::format("IN {} OF MACRO {}", statement.mnemonic, frames_.back().routine.name);
    program_.report({fault.message, fault.detail.empty() ? place : fmt::format("{} {}", fault.detail, place)});
}

} // namespace glasshouse::language::assembler
