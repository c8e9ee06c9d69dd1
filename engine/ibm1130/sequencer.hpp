#pragma once

#include "engine/ibm1130/processor_state.hpp"

namespace glasshouse::ibm1130 {

enum class Cycle : std::uint8_t { i1, i2, ix, ia, e1, e2, e3 };

/// The processor one clock step at a time, for the SS and SMC positions and for the lamps. Its results and times
/// are the interpreter's. In a storage cycle T0 sets the address, T2 reads, T4 acts and T6 writes; T7 repeats for as
/// long as there are carries to add or places to shift.
class Sequencer {
public:
    /// The lamps ADD, AC, SC, AS, TC and ZR.
    struct Controls {
        bool add = false;
        bool arithmetic = false;
        bool shift = false;
        bool accumulator_sign = false;
        bool temporary_carry = false;
        bool zero_remainder = false;
    };

    Sequencer(ProcessorState& state, Bus& bus, ExecuteIo execute_io)
        : state_(state), registers_(state.registers), bus_(bus), execute_io_(std::move(execute_io)) {}

    /// Between instructions, it begins the interrupt that is due, or else the next instruction.
    void step();
    void finish_cycle();
    /// Does the rest of this instruction, or the whole of the next.
    void finish_instruction();
    void reset();

    bool between_instructions() const { return between_cycles() && !following_; }
    /// The cycle and the step that were done last.
    Cycle cycle() const { return cycle_; }
    unsigned clock() const { return clock_; }
    Controls controls() const { return controls_; }
    /// The period time of the instruction that was finished last.
    Duration time() const { return time_; }

private:
    static constexpr unsigned last_step = 7;

    bool between_cycles() const { return clock_ == last_step && !controls_.arithmetic && !controls_.shift; }
    Operation operation() const { return state_.instruction.operation(); }
    void jump(unsigned address) { registers_.instruction_address = word(address & (bus_.storage.size() - 1)); }
    void skip() { jump(registers_.instruction_address + 1U); }
    void write(Word value);

    void begin_cycle();
    Word address_of_cycle() const;
    void read();
    void act();

    void decode();
    void take_second_word();
    void take_index();
    void address_formed(bool may_be_indirect);
    void use_address();
    void first_execute_cycle();
    void second_execute_cycle();
    void modify_word();

    // In sequencer_arithmetic.cpp.
    void repeat_last_step();
    void begin_shift(unsigned places);
    void shift_one_place();
    void end_shift_if_done();
    void begin_addition();
    void add_carries();
    void end_addition();
    void begin_multiplication();
    void multiply_one_place();
    void begin_division();
    void divide_one_place();
    std::uint32_t both() const { return unsigned{registers_.accumulator} << 16U | registers_.extension; }
    void set_both(std::uint32_t value);

    ProcessorState& state_;
    Registers& registers_;
    Bus& bus_;
    ExecuteIo execute_io_;

    Cycle cycle_ = Cycle::i1;
    unsigned clock_ = last_step;
    std::optional<Cycle> following_;
    Controls controls_;
    Duration time_{};
    bool forced_ = false; ///< this is the branch that an interrupt forces
    bool writing_ = false;
    Word vector_ = 0;
    Word address_ = 0;
    Word held_ = 0; ///< a word that one cycle keeps for the next
    unsigned places_shifted_ = 0;
    bool factor_sign_ = false;
};

} // namespace glasshouse::ibm1130
