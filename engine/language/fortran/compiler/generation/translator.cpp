// The order of a unit's statements, and those that neither branch nor transfer data.

#include "engine/language/fortran/compiler/generation/translator.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::language::fortran {

Translator::Translator(Unit& unit, bool identify)
    : unit_(unit), code_(unit.code), evaluator_(unit, identify), io_(unit, evaluator_), linkage_(unit, evaluator_) {
    if (unit.kind == Unit::Kind::main) {
        io_.initialize();
    }
}

void Translator::translate(const Statement& statement, std::uint32_t number, bool faulty) {
    position_ = statement.position;
    code_.set_statement(number);
    evaluator_.begin_statement();
    const bool executable = is_executable(statement.action);
    try {
        if (faulty) {
            reachable_ = true;
        } else if (defines_function(statement.action)) {
            if (statement.label) {
                unit_.labels[statement.label->number].kind = StatementLabel::Kind::other;
            }
            define_function(std::get<Assignment>(statement.action));
        } else {
            if (executable) {
                begin_executable(statement);
            }
            act(statement.action);
        }
    } catch (Rejection& rejection) {
        unit_.hiding.clear();
        unit_.findings.push_back(std::move(rejection.finding));
    }
    if (statement.label) {
        unit_.labels[statement.label->number].passed = true;
        close_loops(statement.label->number);
    }
}

void Translator::act(const Action& action) {
    std::visit([this](const auto& statement) { this->emit(statement); }, action);
}

void Translator::begin_executable(const Statement& statement) {
    const bool is_end = std::holds_alternative<End>(statement.action);
    if (unit_.kind == Unit::Kind::block_data && !is_end) {
        reject(Message::illegal_statement, position_, "BLOCK DATA HAS NO EXECUTABLE STATEMENTS");
    }
    if (!reachable_ && !statement.label && !is_end) {
        unit_.note(Message::label_needed, position_, "NOTHING LEADS TO THIS STATEMENT");
    }
    executing_ = true;
    reachable_ = reachable_ || !is_end || statement.label;
    if (!statement.label || unit_.labels[statement.label->number].passed) {
        return;
    }
    const std::uint32_t number = statement.label->number;
    evaluator_.place(unit_.branch_target(*statement.label));
    if (unit_.debugging.packets.contains(number)) {
        code_.branch(Condition::always, packet(number).start);
        evaluator_.place(packet(number).resume);
    }
    if (unit_.debugging.trace && !open_packet_) {
        debug_call("DBGTR#", {integer_node(number)});
    }
}

void Translator::close_loops(std::uint32_t label) {
    while (!loops_.empty() && loops_.back().last.number == label) {
        loops_.back().loop.close(unit_, evaluator_);
        loops_.pop_back();
    }
}

void Translator::end_flow() {
    if (open_packet_) {
        code_.branch(Condition::always, *open_packet_);
    } else if (reachable_) {
        emit(Return{});
    }
    reachable_ = false;
}

void Translator::finish() {
    for (const OpenLoop& open : loops_) {
        unit_.note(Message::unclosed_do, open.last.position,
                   fmt::format("STATEMENT {} DOES NOT END THIS LOOP IN ITS TURN", open.last.number));
    }
    for (const auto& [number, label] : unit_.labels) {
        if (label.kind == StatementLabel::Kind::undefined) {
            unit_.note(Message::undefined_label, label.position, std::to_string(number));
        }
    }
    if (unit_.kind == Unit::Kind::block_data) {
        return;
    }
    if (unit_.kind == Unit::Kind::function && std::ranges::none_of(unit_.entries, [](const Entry& entry) {
            return entry.result != nullptr && (entry.result->changed || entry.result->equivalenced);
        })) {
        unit_.note(Message::function_undefined, {}, unit_.name() + " IS GIVEN NO VALUE");
    }
    if (std::ranges::all_of(unit_.findings, [](const Finding& each) { return each.severity() < error_severity; })) {
        evaluator_.begin_statement();
        end_flow();
        linkage_.finish();
    }
}

bool Translator::defines_function(const Action& action) {
    const auto* assignment = std::get_if<Assignment>(&action);
    return !executing_ && assignment != nullptr && assignment->target.kind == Expression::Kind::reference &&
           !unit_.symbol(name_of(assignment->target)).is_array() &&
           std::ranges::all_of(assignment->target.operands,
                               [](const Expression& operand) { return operand.kind == Expression::Kind::name; });
}

// It is called with BAL 1, after its arguments have been stored, and keeps the caller's value registers.
void Translator::define_function(const Assignment& statement) {
    Symbol& function = unit_.symbol(name_of(statement.target));
    std::vector<Symbol*> arguments;
    arguments.reserve(statement.target.operands.size());
    for (const Expression& argument : statement.target.operands) {
        arguments.push_back(&unit_.hidden(unit_.symbol(name_of(argument)).type, argument.text));
    }
    unit_.hiding = arguments;
    const Node value = assigned_node(unit_, statement.value, function.type);
    unit_.hiding.clear();
    if (function.role != Symbol::Role::open || function.dummy) {
        reject(Message::id_conflict, position_, function.name + " HAS ANOTHER USE");
    }
    function.role = Symbol::Role::statement_function;
    function.members = std::move(arguments);
    function.address = code_.new_label();

    const Address beyond = code_.new_label();
    const Address saved = code_.reserve(Area::scalars, std::int64_t{4} * reg::last_value, 4);
    code_.branch(Condition::always, beyond);
    evaluator_.place(function.address);
    code_.multiple(Op::stm, reg::arguments, reg::last_value, saved);
    evaluator_.load_result(value);
    code_.multiple(Op::lm, reg::arguments, reg::last_value, saved);
    code_.registers(Op::bcr, static_cast<Byte>(Condition::always), reg::arguments);
    evaluator_.place(beyond);
    evaluator_.keep_temporaries();
}

void Translator::emit(const Assignment& statement) {
    const Node target = variable_node(unit_, statement.target);
    Symbol& symbol = *target.symbol;
    if (symbol.is_array() && statement.target.kind == Expression::Kind::name) {
        reject(Message::subscript, statement.target.position, "THE ARRAY " + symbol.name + " NEEDS SUBSCRIPTS");
    }
    symbol.changed = true;
    evaluator_.assign(target, assigned_node(unit_, statement.value, target.type));
    if (Debugging::covers(unit_.debugging.assignments, symbol)) {
        debug_call("DBGIN#", {literal_node(symbol.name), integer_node(static_cast<int>(symbol.type)), target,
                              place_node(symbol), integer_node(std::ssize(symbol.bounds))});
    }
}

void Translator::emit(const Pause& statement) {
    io_.announce(IoEntry::pause, statement.message ? statement.message->text : "");
}

void Translator::emit(const Stop& statement) {
    io_.announce(IoEntry::stop, statement.code ? statement.code->text : "");
    reachable_ = false;
}

void Translator::emit(const TypeStatement& statement) {
    for (const TypeStatement::Item& item : statement.items) {
        if (!item.values.empty()) {
            const Name& name = item.declarator.name;
            initialize(unit_, {{Expression{Expression::Kind::name, name.position, name.text}, {}, {}}}, item.values);
        }
    }
}

void Translator::emit(const Data& statement) {
    for (const Data::Set& set : statement.sets) {
        initialize(unit_, set.targets, set.values);
    }
}

void Translator::emit(const Subprogram& statement) {
    if (statement.kind != Subprogram::Kind::entry) {
        return;
    }
    if (!loops_.empty()) {
        reject(Message::illegal_statement, position_, "AN ENTRY CANNOT BE WITHIN A DO");
    }
    const auto entry =
        std::ranges::find(unit_.entries, statement.name.position, [](const Entry& each) { return each.name.position; });
    evaluator_.place(entry->body);
    reachable_ = true;
}

Translator::Packet& Translator::packet(std::uint32_t label) {
    if (!packets_.contains(label)) {
        packets_[label] = {code_.new_label(), code_.new_label()};
    }
    return packets_[label];
}

void Translator::debug_call(std::string routine, std::vector<Node> arguments) {
    arguments.insert(arguments.begin(), integer_node(unit_.debugging.unit));
    evaluator_.call(library_call(std::move(routine), DataType::integer4, std::move(arguments)));
}

void Translator::emit(const Debug& /*statement*/) {
    // One that comes first, before any packets, only sets options.
    if (executing_) {
        end_flow();
    }
}

void Translator::emit(const At& statement) {
    unit_.branch_target(statement.statement);
    end_flow();
    evaluator_.place(packet(statement.statement.number).start);
    open_packet_ = packet(statement.statement.number).resume;
    reachable_ = true;
}

void Translator::emit(const Trace& statement) {
    debug_call("DBGON#", {integer_node(statement.on ? 1 : 0)});
}

} // namespace glasshouse::language::fortran
