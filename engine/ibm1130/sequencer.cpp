#include "engine/ibm1130/sequencer.hpp"

#include <utility>

namespace glasshouse::ibm1130 {

namespace {

bool is_shift(Operation operation) {
    return operation == Operation::shift_left || operation == Operation::shift_right;
}

/// Its tag names the register that it works on, and does not index its address.
bool is_index_operation(Operation operation) {
    return operation >= Operation::load_index && operation <= Operation::modify_index;
}

/// It takes its odd word first.
bool is_double(Operation operation) {
    using enum Operation;
    return operation == load_double || operation == store_double || operation == add_double ||
           operation == subtract_double || operation == execute_io;
}

bool is_wait(Operation operation) {
    constexpr std::uint32_t assigned = 0x7F3F733E;
    return (assigned >> static_cast<unsigned>(operation) & 1U) == 0;
}

} // namespace

void Sequencer::step() {
    if (between_cycles()) {
        begin_cycle();
    } else if (clock_ == last_step) {
        repeat_last_step();
    } else if (++clock_ == 2) {
        read();
    } else if (clock_ == 4) {
        act();
    } else if (clock_ == 6 && std::exchange(writing_, false)) {
        bus_.storage[state_.storage_address] = state_.storage_buffer;
    }
}

void Sequencer::finish_cycle() {
    do {
        step();
    } while (!between_cycles());
}

void Sequencer::finish_instruction() {
    do {
        step();
    } while (!between_instructions());
}

void Sequencer::reset() {
    cycle_ = Cycle::i1;
    clock_ = last_step;
    following_.reset();
    controls_ = {};
    writing_ = false;
}

void Sequencer::write(Word value) {
    state_.storage_buffer = value;
    writing_ = true;
}

void Sequencer::begin_cycle() {
    cycle_ = std::exchange(following_, std::nullopt).value_or(Cycle::i1);
    clock_ = 0;
    if (cycle_ == Cycle::i1) {
        controls_ = {};
        state_.waiting = false;
        forced_ = bus_.interrupts.due();
        vector_ = forced_ ? bus_.interrupts.enter() : Word{0};
    }
    state_.storage_address = word(address_of_cycle() & (bus_.storage.size() - 1));
    state_.storage_buffer = 0;
}

Word Sequencer::address_of_cycle() const {
    switch (cycle_) {
    case Cycle::i1:
    case Cycle::i2:
        return registers_.instruction_address;
    case Cycle::ix:
        return word(state_.instruction.tag());
    case Cycle::e1:
        return is_double(operation()) ? word(address_ | 1U) : address_;
    default:
        return address_;
    }
}

void Sequencer::read() {
    const bool fetching = cycle_ == Cycle::i1 || cycle_ == Cycle::i2;
    if (fetching && forced_) {
        state_.storage_buffer =
            cycle_ == Cycle::i1 ? long_instruction(Operation::branch_and_store, 0, Instruction::indirect_bit) : vector_;
        return;
    }
    state_.storage_buffer = bus_.storage[state_.storage_address];
    if (fetching) {
        skip();
    }
}

void Sequencer::act() {
    state_.arithmetic_factor = state_.storage_buffer;
    switch (cycle_) {
    case Cycle::i1:
        decode();
        break;
    case Cycle::i2:
        take_second_word();
        break;
    case Cycle::ix:
        take_index();
        break;
    case Cycle::ia:
        address_ = state_.storage_buffer;
        use_address();
        break;
    case Cycle::e1:
        first_execute_cycle();
        break;
    case Cycle::e2:
        second_execute_cycle();
        break;
    case Cycle::e3:
        time_ += execute_io_(Iocc::decode(address_, held_));
        state_.storage_buffer = bus_.storage[address_];
        break;
    }
}

void Sequencer::decode() {
    const Instruction instruction = state_.instruction = {state_.storage_buffer};
    const bool tagged = instruction.tag() != 0;
    time_ = forced_ ? interrupt_entry : time_of(instruction);
    address_ = instruction.displacement();
    if (is_wait(operation())) {
        state_.waiting = true;
    } else if (operation() == Operation::load_status) {
        registers_.carry = (instruction.bits & 2U) != 0;
        registers_.overflow = (instruction.bits & 1U) != 0;
    } else if (is_shift(operation()) && !tagged) {
        begin_shift(instruction.bits);
    } else if (instruction.is_long() && !is_shift(operation())) {
        following_ = Cycle::i2;
    } else if (operation() == Operation::branch) {
        if (instruction.test(registers_.accumulator, registers_.carry, registers_.overflow)) {
            address_ = word(registers_.instruction_address + 1U);
            use_address();
        }
    } else if (tagged && !is_index_operation(operation())) {
        following_ = Cycle::ix;
    } else {
        if (operation() != Operation::load_index && (operation() != Operation::modify_index || !tagged)) {
            address_ += registers_.instruction_address;
        }
        use_address();
    }
}

void Sequencer::take_second_word() {
    const Instruction instruction = state_.instruction;
    address_ = state_.storage_buffer;
    const bool conditional = operation() == Operation::branch || operation() == Operation::branch_and_store;
    if (conditional && instruction.test(registers_.accumulator, registers_.carry, registers_.overflow)) {
        return;
    }
    if (instruction.tag() != 0 && !is_index_operation(operation())) {
        following_ = Cycle::ix;
    } else {
        address_formed(operation() != Operation::modify_index || instruction.tag() != 0);
    }
}

void Sequencer::take_index() {
    if (is_shift(operation())) {
        begin_shift(state_.storage_buffer);
    } else if (operation() == Operation::load_index) {
        write(address_);
    } else if (operation() == Operation::store_index) {
        held_ = state_.storage_buffer;
        following_ = Cycle::e1;
    } else if (operation() == Operation::modify_index) {
        held_ = address_;
        modify_word();
    } else {
        address_ += state_.storage_buffer;
        address_formed(state_.instruction.is_long());
    }
}

void Sequencer::address_formed(bool may_be_indirect) {
    if (may_be_indirect && state_.instruction.bit8()) {
        following_ = Cycle::ia;
    } else {
        use_address();
    }
}

void Sequencer::use_address() {
    const Instruction instruction = state_.instruction;
    if (is_index_operation(operation()) && instruction.tag() != 0) {
        following_ = Cycle::ix;
    } else if (operation() == Operation::branch) {
        jump(address_);
        if (instruction.bit9()) {
            bus_.interrupts.leave();
        }
    } else if (operation() == Operation::load_index ||
               (operation() == Operation::modify_index && !instruction.is_long())) {
        jump(address_);
    } else {
        held_ = operation() == Operation::modify_index ? instruction.displacement() : registers_.instruction_address;
        following_ = Cycle::e1;
    }
}

void Sequencer::modify_word() {
    const Word before = state_.storage_buffer;
    write(word(before + held_));
    if (modification_skips(before, state_.storage_buffer)) {
        skip();
    }
}

void Sequencer::first_execute_cycle() {
    using enum Operation;
    const Word operand = state_.storage_buffer;
    if (is_double(operation()) || operation() == multiply || operation() == divide || operation() == modify_index) {
        following_ = Cycle::e2;
    }
    switch (operation()) {
    case shift_left:
        write(word((operand & 0xFF00U) | state_.cycle_count));
        break;
    case store_status:
        write(word((operand & 0xFF00U) | bits_if(std::exchange(registers_.carry, false), 2) |
                   bits_if(std::exchange(registers_.overflow, false), 1)));
        break;
    case branch_and_store:
        write(held_);
        jump(address_ + 1U);
        break;
    case store_index:
        write(held_);
        break;
    case add:
    case subtract:
        begin_addition();
        break;
    case add_double:
    case subtract_double:
        std::swap(registers_.accumulator, registers_.extension);
        begin_addition();
        break;
    case load:
        registers_.accumulator = operand;
        break;
    case load_double:
        registers_.extension = operand;
        break;
    case store:
        write(registers_.accumulator);
        break;
    case store_double:
        write(registers_.extension);
        break;
    case logical_and:
        registers_.accumulator &= operand;
        break;
    case logical_or:
        registers_.accumulator |= operand;
        break;
    case exclusive_or:
        registers_.accumulator ^= operand;
        break;
    case execute_io:
        held_ = operand;
        break;
    default:
        break;
    }
}

void Sequencer::second_execute_cycle() {
    using enum Operation;
    switch (operation()) {
    case execute_io:
        if (const Iocc iocc = Iocc::decode(state_.storage_buffer, held_);
            iocc.function == Function::read || iocc.function == Function::write) {
            address_ = iocc.address;
            following_ = Cycle::e3;
        } else {
            time_ += execute_io_(iocc);
        }
        break;
    case modify_index:
        modify_word();
        break;
    case load_double:
        registers_.accumulator = state_.storage_buffer;
        break;
    case store_double:
        write(registers_.accumulator);
        break;
    case multiply:
        begin_multiplication();
        break;
    case divide:
        begin_division();
        break;
    default:
        std::swap(registers_.accumulator, registers_.extension);
        begin_addition();
    }
}

} // namespace glasshouse::ibm1130
