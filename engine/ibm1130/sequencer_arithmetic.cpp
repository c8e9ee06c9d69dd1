// The steps that repeat at T7.

#include "engine/ibm1130/sequencer.hpp"

namespace glasshouse::ibm1130 {

namespace {

constexpr unsigned word_places = 16;

bool sign_of(unsigned value) {
    return (value & 0x8000U) != 0;
}

} // namespace

void Sequencer::set_both(std::uint32_t value) {
    registers_.accumulator = word(value >> word_places);
    registers_.extension = word(value);
}

void Sequencer::repeat_last_step() {
    if (operation() == Operation::multiply) {
        multiply_one_place();
    } else if (operation() == Operation::divide) {
        divide_one_place();
    } else if (controls_.shift) {
        shift_one_place();
    } else {
        add_carries();
    }
}

void Sequencer::begin_shift(unsigned places) {
    state_.cycle_count = places & 0x3FU;
    places_shifted_ = 0;
    controls_.shift = state_.cycle_count != 0;
    if (controls_.shift) {
        end_shift_if_done();
    }
}

void Sequencer::shift_one_place() {
    const Instruction instruction = state_.instruction;
    const Word extension = registers_.extension;
    if (operation() == Operation::shift_left) {
        registers_.carry = sign_of(registers_.accumulator);
        set_both((instruction.bit8() ? both() : both() - extension) << 1U);
    } else {
        const bool entering = instruction.bit9() ? (extension & 1U) != 0 : sign_of(registers_.accumulator);
        set_both(both() >> 1U | (instruction.bit8() && entering ? 0x80000000U : 0U));
    }
    if (!instruction.bit8()) {
        registers_.extension = extension;
    }
    --state_.cycle_count;
    ++places_shifted_;
    end_shift_if_done();
}

void Sequencer::end_shift_if_done() {
    const Instruction instruction = state_.instruction;
    const bool counting = operation() == Operation::shift_left && instruction.bit9() && instruction.tag() != 0;
    if (state_.cycle_count != 0 && !(counting && sign_of(registers_.accumulator))) {
        return;
    }
    controls_.shift = false;
    time_ += time_of_shifting(places_shifted_);
    if (counting) {
        registers_.carry = state_.cycle_count != 0;
        address_ = word(instruction.tag());
        following_ = Cycle::e1;
    }
}

void Sequencer::begin_addition() {
    const bool carried = cycle_ == Cycle::e2 && controls_.temporary_carry;
    controls_.add = operation() == Operation::add || operation() == Operation::add_double;
    controls_.arithmetic = true;
    controls_.accumulator_sign = sign_of(registers_.accumulator);
    controls_.temporary_carry = false;
    factor_sign_ = sign_of(state_.arithmetic_factor);
    held_ = bits_if(carried, 1);
}

/// The 1131 has no adder: each step adds the factor without carries, and makes the carries the next factor.
void Sequencer::add_carries() {
    Word& factor = state_.arithmetic_factor;
    const Word before = registers_.accumulator;
    const unsigned carries = (controls_.add ? before : word(~unsigned{before})) & factor;
    registers_.accumulator ^= factor;
    controls_.temporary_carry = controls_.temporary_carry || sign_of(carries);
    factor = word(carries << 1U | held_);
    held_ = 0;
    if (factor == 0) {
        end_addition();
    }
}

void Sequencer::end_addition() {
    controls_.arithmetic = false;
    if (following_) {
        return;
    }
    const bool same_signs = controls_.accumulator_sign == factor_sign_;
    registers_.carry = controls_.temporary_carry;
    registers_.overflow = registers_.overflow || (same_signs == controls_.add &&
                                                  sign_of(registers_.accumulator) != controls_.accumulator_sign);
}

void Sequencer::begin_multiplication() {
    set_both(registers_.accumulator);
    state_.cycle_count = word_places;
    controls_ = {.add = true, .arithmetic = true, .shift = true};
}

void Sequencer::multiply_one_place() {
    // The multiplier's last bit is its sign, whose weight is negative.
    controls_.add = --state_.cycle_count != 0;
    const std::int64_t factor = static_cast<std::int16_t>(state_.arithmetic_factor);
    std::int64_t product = static_cast<std::int32_t>(both());
    if ((product & 1) != 0) {
        product += (controls_.add ? factor : -factor) * 0x10000;
    }
    set_both(static_cast<std::uint32_t>(product >> 1));
    controls_.accumulator_sign = product < 0;
    controls_.arithmetic = controls_.shift = state_.cycle_count != 0;
}

void Sequencer::begin_division() {
    controls_.accumulator_sign = sign_of(registers_.accumulator);
    factor_sign_ = sign_of(state_.arithmetic_factor);
    const std::uint32_t dividend = controls_.accumulator_sign ? 0U - both() : both();
    held_ = factor_sign_ ? word(0U - state_.arithmetic_factor) : state_.arithmetic_factor;
    const std::uint64_t too_large = controls_.accumulator_sign == factor_sign_ ? 0x8000 : 0x8001;
    if (dividend >= too_large * held_) {
        registers_.overflow = true;
        return;
    }
    set_both(dividend);
    state_.cycle_count = word_places;
    controls_.arithmetic = controls_.shift = true;
}

void Sequencer::divide_one_place() {
    set_both(both() << 1U);
    controls_.temporary_carry = registers_.accumulator < held_;
    if (!controls_.temporary_carry) {
        registers_.accumulator -= held_;
        registers_.extension |= 1U;
    }
    if (--state_.cycle_count != 0) {
        return;
    }
    const unsigned remainder = registers_.accumulator;
    const unsigned quotient = registers_.extension;
    registers_.accumulator = word(controls_.accumulator_sign == factor_sign_ ? quotient : 0U - quotient);
    registers_.extension = word(controls_.accumulator_sign ? 0U - remainder : remainder);
    controls_.zero_remainder = remainder == 0;
    controls_.arithmetic = controls_.shift = false;
}

} // namespace glasshouse::ibm1130
