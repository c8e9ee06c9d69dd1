#include "engine/language/assembler/macro/variables.hpp"

#include "engine/language/assembler/syntax.hpp"

#include <algorithm>

namespace glasshouse::language::assembler {

namespace {

constexpr std::size_t largest_dimension = 2500;
constexpr std::size_t most_set_elements = 100'000;

VariableKind declared_kind(const SourceStatement& statement) {
    if (statement.is(Directive::gbla) || statement.is(Directive::lcla)) {
        return VariableKind::arithmetic;
    }
    return statement.is(Directive::gblb) || statement.is(Directive::lclb) ? VariableKind::binary
                                                                          : VariableKind::character;
}

} // namespace

Variable& Scope::find(std::string_view name) {
    const auto found = variables_.find(name);
    if (found == variables_.end()) {
        const bool of_macros = name == "SYSLIST" || name == "SYSNDX" || name == "SYSECT";
        throw Fault{of_macros ? Message::system_variable : Message::undeclared_variable,
                    std::string(1, '&').append(name)};
    }
    return found->second.global != nullptr ? *found->second.global : found->second;
}

void Scope::define(std::string_view name, VariableKind kind, std::string_view text) {
    Variable& variable = variables_[name];
    variable.kind = kind;
    variable.value.text = text;
}

void Scope::declare(const SourceStatement& statement) {
    const bool global = statement.operation->directive <= Directive::gblc;
    Cursor in(statement.operand);
    do {
        in.expect('&', Message::declaration_format);
        const std::string_view name = in.word();
        if (!is_name(name, card_width)) {
            in.fail(Message::variable_format);
        }
        Variable variable{.kind = declared_kind(statement), .declaration = &statement};
        if (in.take('(')) {
            variable.dimension = parse_number(in.digits()).value_or(0);
            if (!in.take(')') || variable.dimension < 1 || variable.dimension > largest_dimension) {
                in.fail(Message::dimension, name);
            }
        }
        declare_one(name, std::move(variable), global);
    } while (in.take(','));
    in.expect_end(Message::declaration_format);
}

void Scope::declare_one(std::string_view name, Variable variable, bool global) {
    const auto fault = [&](Message message) { return Fault{message, std::string(1, '&').append(name)}; };
    if (const auto earlier = variables_.find(name); earlier != variables_.end()) {
        if (earlier->second.declaration == variable.declaration) {
            return; // a loop has come back to it
        }
        throw fault(earlier->second.declaration == nullptr ? Message::matches_parameter : Message::set_symbol_defined);
    }
    const std::size_t size = global ? 1 : variable.dimension + 1;
    if (globals_.local_elements + size > most_set_elements) {
        throw fault(Message::locals_full);
    }
    if (global && !globals_.variables.contains(name)) {
        if (globals_.global_elements + variable.dimension >= most_set_elements) {
            throw fault(Message::globals_full);
        }
        globals_.global_elements += variable.dimension + 1;
        globals_.variables.emplace(name, variable);
    }
    if (global) {
        variable.global = &globals_.variables.at(name);
        if (variable.global->kind != variable.kind || (variable.global->dimension == 0) != (variable.dimension == 0)) {
            throw fault(Message::inconsistent_globals);
        }
    }
    globals_.local_elements += size;
    elements_ += size;
    variables_.emplace(name, std::move(variable));
}

std::optional<Fault> Scope::bind(const Routine& macro, std::string_view name, std::vector<MacroOperand> operands) {
    std::optional<Fault> fault;
    variables_.reserve(macro.parameters.size() + 16);
    operands_.emplace_back(name);
    for (MacroOperand& operand : operands) {
        if (operand.keyword.empty()) {
            operands_.push_back(std::move(operand.value));
            continue;
        }
        const auto parameter = std::ranges::find(macro.parameters, operand.keyword, &Parameter::name);
        if (parameter == macro.parameters.end() || !parameter->standard_value || variables_.contains(parameter->name)) {
            fault = Fault{Message::keyword_operand, operand.keyword};
        } else {
            define(parameter->name, VariableKind::parameter, operand.value);
        }
    }
    std::size_t position = 1;
    for (const Parameter& parameter : macro.parameters) {
        if (!parameter.standard_value) {
            define(parameter.name, VariableKind::parameter, position < operands_.size() ? operands_[position] : "");
            ++position;
        } else if (!variables_.contains(parameter.name)) {
            define(parameter.name, VariableKind::parameter, *parameter.standard_value);
        }
    }
    if (!macro.name_parameter.empty()) {
        define(macro.name_parameter, VariableKind::parameter, name);
    }
    define("SYSLIST", VariableKind::operand_list, {});
    return fault;
}

} // namespace glasshouse::language::assembler
