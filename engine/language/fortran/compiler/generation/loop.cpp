#include "engine/language/fortran/compiler/generation/statement_code.hpp"

namespace glasshouse::language::fortran {

namespace {

Node integer_place(Unit& unit, const Name& name) {
    Symbol& symbol = unit.variable(name);
    if (!is_integer(symbol.type) || symbol.is_array()) {
        reject(Message::illegal_type, name.position, name.text + " MUST BE AN INTEGER VARIABLE");
    }
    return place_node(symbol);
}

} // namespace

Node integer_variable(Unit& unit, const Name& name) {
    return converted(integer_place(unit, name), DataType::integer4);
}

Node integer_operand(Unit& unit, const Expression& expression) {
    return expression.kind == Expression::Kind::name ? integer_variable(unit, name_of(expression))
                                                     : constant_node(expression);
}

Loop::Loop(Unit& unit, Evaluator& evaluator, const LoopControl& control)
    : variable_(integer_place(unit, control.variable)), last_(integer_operand(unit, control.last)),
      step_(control.step ? integer_operand(unit, *control.step) : integer_node(1)), top_(unit.code.new_label()) {
    if (step_.kind == Node::Kind::constant && step_.value == 0) {
        reject(Message::size, control.step->position, "THE INCREMENT IS AT LEAST 1");
    }
    variable_.symbol->changed = true;
    evaluator.assign(variable_, integer_operand(unit, control.first));
    evaluator.place(top_);
    unit.code.enter_loop();
}

// The variable lives in storage, so that the range may be left and entered again.
void Loop::close(Unit& unit, Evaluator& evaluator) const {
    const Node value = converted(variable_, DataType::integer4);
    evaluator.assign(variable_, operation(Node::Kind::add, DataType::integer4, value, step_));
    Node within = operation(Node::Kind::compare, DataType::logical4, value, last_);
    within.value = static_cast<std::int32_t>(Condition::not_high);
    evaluator.jump_if(within, true, top_);
    unit.code.leave_loop();
}

} // namespace glasshouse::language::fortran
