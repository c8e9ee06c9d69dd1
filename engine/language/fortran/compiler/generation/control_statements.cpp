#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/generation/translator.hpp"
#include "engine/language/fortran/compiler/limits.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

namespace {

Node assigned_variable(Unit& unit, const Name& name) {
    Node variable = integer_variable(unit, name);
    if (variable.kind != Node::Kind::place) {
        reject(Message::illegal_type, name.position, name.text + " MUST BE FOUR BYTES LONG");
    }
    return variable;
}

} // namespace

void Translator::emit(const Assign& statement) {
    const Node variable = assigned_variable(unit_, statement.variable);
    variable.symbol->changed = true;
    Symbol word{.name = {}, .address = code_.address_of(unit_.branch_target(statement.label))};
    evaluator_.assign(variable, place_node(word));
}

void Translator::emit(const GoTo& statement) {
    code_.branch(Condition::always, unit_.branch_target(statement.target));
    reachable_ = false;
}

// An index that is out of range goes on to the next statement.
void Translator::emit(const ComputedGoTo& statement) {
    const Address table = code_.reserve(Area::lists, 4 * std::ssize(statement.targets), 4);
    Address word = table;
    for (const Label& target : statement.targets) {
        code_.set_address(word, unit_.branch_target(target));
        word = word + 4;
    }
    const Address next = code_.new_label();
    evaluator_.load_integer(1, integer_variable(unit_, statement.index));
    code_.registers(Op::bctr, 1, 0);
    code_.storage(Op::cl, 1, code_.word(static_cast<std::int32_t>(statement.targets.size())));
    code_.branch(Condition::not_low, next);
    code_.storage(Op::sll, 1, Address::number(2));
    code_.storage(Op::l, reg::link, {table.area, table.offset, 1});
    code_.registers(Op::bcr, static_cast<Byte>(Condition::always), reg::link);
    evaluator_.place(next);
}

void Translator::emit(const AssignedGoTo& statement) {
    for (const Label& target : statement.targets) {
        unit_.branch_target(target);
    }
    evaluator_.load_integer(reg::link, assigned_variable(unit_, statement.variable));
    code_.registers(Op::bcr, static_cast<Byte>(Condition::always), reg::link);
    reachable_ = false;
}

void Translator::emit(const ArithmeticIf& statement) {
    const Node value = arithmetic_node(unit_, statement.value);
    if (is_complex(value.type)) {
        reject(Message::illegal_type, statement.value.position, "A COMPLEX VALUE HAS NO SIGN");
    }
    evaluator_.test(value);
    std::array<std::pair<const Label*, int>, 3> ways{{{&statement.negative, static_cast<int>(Condition::low)},
                                                      {&statement.zero, static_cast<int>(Condition::equal)},
                                                      {&statement.positive, static_cast<int>(Condition::high)}}};
    // The branch to the nearest statement ahead comes last, where it may turn out not to be needed.
    std::ranges::sort(ways, std::greater{}, [&](const auto& way) {
        return std::pair(unit_.labels[way.first->number].position.line - position_.line - 1, way.first->number);
    });
    for (std::size_t index = 0; index < ways.size(); ++index) {
        const auto [label, mask] = ways.at(index);
        if (index + 1 < ways.size() && ways.at(index + 1).first->number == label->number) {
            ways.at(index + 1).second |= mask;
        } else {
            code_.branch(index + 1 == ways.size() ? Condition::always : static_cast<Condition>(mask),
                         unit_.branch_target(*label));
        }
    }
    reachable_ = false;
}

void Translator::emit(const LogicalIf& statement) {
    const Node condition = logical_node(unit_, statement.condition);
    const Action& action = statement.consequent.front().action;
    if (const auto* go_to = std::get_if<GoTo>(&action)) {
        evaluator_.jump_if(condition, true, unit_.branch_target(go_to->target));
        return;
    }
    const Address next = code_.new_label();
    evaluator_.jump_if(condition, false, next);
    act(action);
    evaluator_.place(next);
    reachable_ = true;
}

void Translator::emit(const Do& statement) {
    unit_.branch_target(statement.last);
    if (unit_.labels[statement.last.number].passed) {
        reject(Message::illegal_label, statement.last.position,
               fmt::format("STATEMENT {} COMES BEFORE THE DO", statement.last.number));
    }
    if (loops_.size() == limit::nested_loops) {
        reject(Message::too_large, position_, fmt::format("MORE THAN {} NESTED LOOPS", limit::nested_loops));
    }
    loops_.push_back({statement.last, Loop(unit_, evaluator_, statement.loop)});
}

void Translator::emit(const Call& statement) {
    Node call{.kind = Node::Kind::call, .symbol = &procedure_symbol(unit_, statement.subroutine)};
    std::vector<Address> returns;
    for (const Expression& argument : statement.arguments) {
        if (argument.kind == Expression::Kind::label) {
            returns.push_back(unit_.branch_target({argument.position, parse_number(argument.text).value()}));
        } else {
            call.operands.push_back(argument_node(unit_, argument));
        }
    }
    evaluator_.call(call);
    std::int32_t return_code = 0;
    for (const Address& target : returns) {
        return_code += 4;
        code_.storage(Op::c, reg::entry, code_.word(return_code));
        code_.branch(Condition::equal, target);
    }
}

void Translator::emit(const Return& statement) {
    if (statement.index && unit_.kind != Unit::Kind::subroutine) {
        reject(Message::illegal_statement, statement.index->position, "ONLY A SUBROUTINE HAS NUMBERED RETURNS");
    }
    if (unit_.kind == Unit::Kind::main) {
        emit(Stop{});
        return;
    }
    linkage_.leave(statement.index ? std::optional(integer_operand(unit_, *statement.index)) : std::nullopt);
    reachable_ = false;
}

} // namespace glasshouse::language::fortran
