// OS/360's standard linkage. A scalar argument is copied in, and copied back if the subprogram may have changed it.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/generation/statement_code.hpp"
#include "engine/language/fortran/compiler/machine/layout.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::language::fortran {

namespace {

constexpr Byte work_register = reg::first_value;

// Places in a save area.
constexpr std::int32_t back_chain = 4;
constexpr std::int32_t forward_chain = 8;
constexpr std::int32_t saved_register_14 = 12;
constexpr std::int32_t saved_register_1 = 24;
constexpr std::int32_t saved_register_2 = 28;

Address argument_word(std::size_t index) {
    return Address::at(reg::arguments, 4 * static_cast<std::int32_t>(index));
}

} // namespace

Linkage::Linkage(Unit& unit, Evaluator& evaluator)
    : unit_(unit), code_(unit.code), evaluator_(evaluator), exit_(unit.code.new_label()) {
    for (Entry& entry : unit.entries) {
        entry.start = code_.new_label();
        entry.body = code_.new_label();
    }
    if (unit.entries.size() > 1) {
        chosen_exit_ = code_.reserve(Area::scalars, 4, 4);
    }
}

void Linkage::trace(std::string text) {
    if (unit_.debugging.subtrace) {
        evaluator_.call(library_call("DBGSB#", DataType::integer4,
                                     {integer_node(unit_.debugging.unit), literal_node(std::move(text))}));
    }
}

void Linkage::leave(const std::optional<Node>& index) {
    trace("*RETURN*");
    if (index) {
        evaluator_.load_integer(reg::entry,
                                operation(Node::Kind::multiply, DataType::integer4, *index, integer_node(4)));
    } else {
        code_.load_number(reg::entry, 0);
    }
    code_.branch(Condition::always, exit_);
}

void Linkage::finish() {
    code_.set_statement(0);
    evaluator_.place(exit_);
    if (unit_.entries.size() > 1) {
        code_.storage(Op::l, reg::link, chosen_exit_);
        code_.registers(Op::bcr, static_cast<Byte>(Condition::always), reg::link);
    }
    // The first entry's prologue is made last, and then moved to the start.
    for (std::size_t index = unit_.entries.size(); index-- > 0;) {
        const Entry& entry = unit_.entries[index];
        const Address way_out = code_.new_label();
        if (unit_.kind != Unit::Kind::main) {
            evaluator_.place(way_out);
            epilogue(entry);
        }
        code_.align_to_word();
        const std::size_t start = code_.instructions().size();
        prologue(entry, way_out);
        if (index == 0) {
            code_.move_to_front(start);
        } else {
            code_.branch(Condition::always, entry.body);
        }
    }
}

void Linkage::prologue(const Entry& entry, Address epilogue) {
    evaluator_.begin_statement();
    evaluator_.place(entry.start);
    code_.branch(Condition::always, Address::at(reg::entry, 16));
    Bytes name{7};
    append(name, ebcdic::encode(padded(entry.name.text, 7)));
    code_.inline_bytes(name);
    code_.inline_address(0, {Area::save_area});
    code_.multiple(Op::stm, reg::link, reg::last_page, Address::at(reg::save_area, saved_register_14));
    code_.registers(Op::lr, work_register, reg::save_area);
    code_.storage(Op::l, reg::save_area, Address::at(reg::entry, 12));
    code_.storage(Op::st, work_register, Address::at(reg::save_area, back_chain));
    code_.storage(Op::st, reg::save_area, Address::at(work_register, forward_chain));
    code_.multiple(Op::lm, reg::first_page, reg::last_page, Address::at(reg::save_area, Layout::save_area_size));
    if (unit_.entries.size() > 1) {
        code_.storage(Op::la, work_register, epilogue);
        code_.storage(Op::st, work_register, chosen_exit_);
    }
    receive_arguments(entry);
    if (unit_.kind != Unit::Kind::main) {
        trace(entry.name.text);
    }
}

void Linkage::receive_arguments(const Entry& entry) {
    for (std::size_t index = 0; index < entry.parameters.size(); ++index) {
        const Symbol& dummy = *entry.parameters[index];
        if (!dummy.used) {
            continue;
        }
        code_.storage(Op::l, work_register, argument_word(index));
        if (dummy.role == Symbol::Role::procedure) {
            code_.move_in(dummy.address, work_register, 4);
        } else if (dummy.is_indirect()) {
            code_.storage(Op::st, work_register, dummy.pointer->address);
        } else {
            code_.move_in(dummy.address, work_register, size_of(dummy.type));
        }
    }
    const auto is_passed = [&](const Symbol* symbol) {
        return std::ranges::find(entry.parameters, symbol) != entry.parameters.end();
    };
    for (Symbol* array : unit_.dummy_arrays) {
        if (array->used && (is_passed(array) || std::ranges::any_of(array->bounds, is_passed, &Bound::variable))) {
            locate_array(*array);
        }
    }
}

void Linkage::locate_array(Symbol& array) {
    const auto combine = [](Node::Kind kind, Node left, Node right) {
        if (left.kind == Node::Kind::constant && right.kind == Node::Kind::constant) {
            const std::int64_t value = left.value;
            return integer_node(kind == Node::Kind::add ? value + right.value : value * right.value);
        }
        return operation(kind, DataType::integer4, std::move(left), std::move(right));
    };
    Node stride = integer_node(size_of(array.type));
    Node strides = stride;
    for (std::size_t index = 1; index < array.bounds.size(); ++index) {
        const Bound& before = array.bounds[index - 1];
        stride = combine(Node::Kind::multiply, std::move(stride),
                         before.variable == nullptr ? integer_node(before.extent)
                                                    : converted(place_node(*before.variable), DataType::integer4));
        if (Symbol* kept = array.bounds[index].stride) {
            evaluator_.assign(place_node(*kept), stride);
            stride = place_node(*kept);
        }
        strides = combine(Node::Kind::add, std::move(strides), stride);
    }
    evaluator_.assign(place_node(*array.origin), operation(Node::Kind::subtract, DataType::integer4,
                                                           place_node(*array.pointer), std::move(strides)));
}

void Linkage::epilogue(const Entry& entry) {
    evaluator_.begin_statement();
    if (entry.result != nullptr) {
        evaluator_.load_result(place_node(*entry.result));
    }
    bool list_loaded = false;
    for (std::size_t index = 0; index < entry.parameters.size(); ++index) {
        const Symbol& dummy = *entry.parameters[index];
        if (!dummy.changed || dummy.is_indirect()) {
            continue;
        }
        if (!std::exchange(list_loaded, true)) {
            code_.storage(Op::l, reg::arguments, Address::at(reg::save_area, back_chain));
            code_.storage(Op::l, reg::arguments, Address::at(reg::arguments, saved_register_1));
        }
        code_.storage(Op::l, work_register, argument_word(index));
        code_.move_out(work_register, dummy.address, size_of(dummy.type));
    }
    code_.storage(Op::l, reg::save_area, Address::at(reg::save_area, back_chain));
    code_.storage(Op::l, reg::link, Address::at(reg::save_area, saved_register_14));
    code_.multiple(Op::lm, work_register, reg::last_page, Address::at(reg::save_area, saved_register_2));
    code_.immediate(Op::mvi, Address::at(reg::save_area, saved_register_14), 0xFF);
    code_.registers(Op::bcr, static_cast<Byte>(Condition::always), reg::link);
}

} // namespace glasshouse::language::fortran
