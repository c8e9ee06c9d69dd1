#include "engine/language/fortran/compiler/analysis/unit.hpp"

#include "engine/language/fortran/compiler/limits.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

std::int64_t Symbol::elements() const {
    std::int64_t count = 1;
    for (const Bound& bound : bounds) {
        count = std::min(count * bound.extent, Code::largest_area + 1);
    }
    return count;
}

Unit::Unit(const std::string& main_name) : entries{{{{}, main_name}}} {}

Symbol& Unit::symbol(const Name& name) {
    for (Symbol* argument : hiding) {
        if (argument->name == name.text) {
            return *argument;
        }
    }
    if (const auto known = names_.find(name.text); known != names_.end()) {
        return *known->second;
    }
    if (symbols.size() == limit::names) {
        reject(Message::too_large, name.position, fmt::format("MORE THAN {} NAMES", limit::names));
    }
    Symbol& made = symbols.emplace_back(Symbol{name.text, name.position, implicit_type(name.text)});
    names_.emplace(name.text, &made);
    return made;
}

Symbol& Unit::variable(const Name& name) {
    Symbol& found = symbol(name);
    if (found.role != Symbol::Role::open && found.role != Symbol::Role::variable) {
        reject(Message::id_conflict, name.position, name.text + " IS NOT A VARIABLE");
    }
    found.role = Symbol::Role::variable;
    found.used = true;
    place(found);
    return found;
}

void Unit::place(Symbol& symbol) {
    if (symbol.address.area != Area::none) {
        return;
    }
    if (symbol.is_indirect()) {
        symbol.pointer = &hidden(DataType::integer4);
        symbol.origin = symbol.is_array() ? &hidden(DataType::integer4) : symbol.pointer;
        symbol.address = symbol.pointer->address;
    } else {
        symbol.address = code.reserve(symbol.is_array() ? Area::arrays : Area::scalars, symbol.size(),
                                      // An array is often passed to a routine that takes it for one of a longer type.
                                      symbol.is_array() ? 8 : size_of(part_of(symbol.type)));
    }
}

Symbol& Unit::hidden(DataType type, std::string name) {
    Symbol& made = hidden_.emplace_back(Symbol{std::move(name), {}, type, Symbol::Role::variable});
    place(made);
    return made;
}

DataType Unit::implicit_type(std::string_view name) const {
    if (const auto rule = implicit_.find(name.front()); rule != implicit_.end()) {
        return rule->second;
    }
    return name.front() >= 'I' && name.front() <= 'N' ? DataType::integer4 : DataType::real4;
}

Address Unit::branch_target(const Label& label) {
    StatementLabel& known = labels[label.number];
    if (known.kind == StatementLabel::Kind::format || known.kind == StatementLabel::Kind::other) {
        reject(Message::illegal_label, label.position, fmt::format("STATEMENT {} IS NOT EXECUTABLE", label.number));
    }
    if (known.address.area == Area::none) {
        known.address = code.new_label();
    }
    known.refer(label);
    return known.address;
}

void Unit::note(Message message, Position where, std::string detail) {
    findings.push_back({message, where, std::move(detail)});
}

DataType data_type(Type type) {
    switch (type.base) {
    case Type::Base::integer:
        return type.length == 2 ? DataType::integer2 : DataType::integer4;
    case Type::Base::real:
        return type.length == 8 ? DataType::real8 : DataType::real4;
    case Type::Base::complex:
        return type.length == 16 ? DataType::complex16 : DataType::complex8;
    default:
        return type.length == 1 ? DataType::logical1 : DataType::logical4;
    }
}

bool is_executable(const Action& action) {
    return std::visit(
        []<typename Kind>(const Kind& /*statement*/) {
            return std::disjunction_v<
                std::is_same<Kind, Continue>, std::is_same<Kind, Assignment>, std::is_same<Kind, Assign>,
                std::is_same<Kind, GoTo>, std::is_same<Kind, ComputedGoTo>, std::is_same<Kind, AssignedGoTo>,
                std::is_same<Kind, ArithmeticIf>, std::is_same<Kind, LogicalIf>, std::is_same<Kind, Do>,
                std::is_same<Kind, Pause>, std::is_same<Kind, Stop>, std::is_same<Kind, End>, std::is_same<Kind, Call>,
                std::is_same<Kind, Return>, std::is_same<Kind, InputOutput>, std::is_same<Kind, Trace>,
                std::is_same<Kind, Display>>;
        },
        action);
}

Name name_of(const Expression& expression) {
    return {expression.position, expression.text};
}

} // namespace glasshouse::language::fortran
