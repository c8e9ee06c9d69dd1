#pragma once

#include "engine/core/time.hpp"
#include "engine/ibm1130/storage.hpp"

#include <array>

namespace glasshouse::ibm1130 {

/// Bits 0 to 4 of an instruction. The codes that are left out act as `wait`.
enum class Operation : std::uint8_t {
    execute_io = 0x01,
    shift_left = 0x02,
    shift_right = 0x03,
    load_status = 0x04,
    store_status = 0x05,
    wait = 0x06,
    branch_and_store = 0x08,
    branch = 0x09,
    load_index = 0x0C,
    store_index = 0x0D,
    modify_index = 0x0E,
    add = 0x10,
    add_double = 0x11,
    subtract = 0x12,
    subtract_double = 0x13,
    multiply = 0x14,
    divide = 0x15,
    load = 0x18,
    load_double = 0x19,
    store = 0x1A,
    store_double = 0x1B,
    logical_and = 0x1C,
    logical_or = 0x1D,
    exclusive_or = 0x1E,
};

constexpr Word short_instruction(Operation operation, unsigned tag, unsigned displacement) {
    return word(static_cast<unsigned>(operation) << 11U | tag << 8U | (displacement & 0xFFU));
}
/// The first word; the address follows it.
constexpr Word long_instruction(Operation operation, unsigned tag = 0, unsigned modifiers = 0) {
    return word(short_instruction(operation, tag, modifiers) | 0x400U);
}

/// The first word of an instruction.
struct Instruction {
    static constexpr unsigned indirect_bit = 0x80;

    unsigned bits = 0;

    constexpr Operation operation() const { return static_cast<Operation>(bits >> 11U); }
    constexpr bool is_long() const { return (bits & 0x400U) != 0; }
    constexpr unsigned tag() const { return (bits >> 8U) & 3U; }
    /// Bit 8: indirect in a long instruction, and with the extension in a shift.
    constexpr bool bit8() const { return (bits & indirect_bit) != 0; }
    /// Bit 9: branch out of an interrupt level, count in a left shift, and rotate in a right one.
    constexpr bool bit9() const { return (bits & 0x40U) != 0; }
    /// With its sign extended.
    constexpr Word displacement() const { return word(((bits & 0xFFU) ^ 0x80U) - 0x80U); }

    /// Whether any condition in bits 10 to 15 holds. Testing overflow turns it off.
    constexpr bool test(Word accumulator, bool carry, bool& overflow) const {
        unsigned holding = (overflow ? 0U : 1U) | (carry ? 0U : 2U) | ((accumulator & 1U) == 0 ? 4U : 0U);
        if (accumulator == 0) {
            holding |= 0x20U;
        } else {
            holding |= accumulator < 0x8000 ? 8U : 0x10U;
        }
        overflow = overflow && (bits & 1U) == 0;
        return (bits & holding) != 0;
    }
};

/// The index register or word has changed its sign or become zero, so that MDX skips.
constexpr bool modification_skips(Word before, Word after) {
    return after == 0 || ((before ^ after) & 0x8000U) != 0;
}

// Times of the models with 3.6 microsecond storage, from IBM 1130 Functional Characteristics, GA26-5881.

constexpr Duration clock_step{450};
constexpr Duration storage_cycle = 8 * clock_step;
constexpr Duration interrupt_entry = 4 * storage_cycle;

/// Average nanoseconds, by the first nine bits of an instruction.
inline constexpr auto instruction_times = [] {
    // In tenths of a microsecond: short, short indexed, long, long indexed.
    using Forms = std::array<unsigned, 4>;
    std::array<Forms, 32> forms{};
    forms.fill({36, 36, 36, 36});
    const auto set = [&](std::initializer_list<Operation> operations, Forms times) {
        for (const Operation operation : operations) {
            forms.at(static_cast<std::size_t>(operation)) = times;
        }
    };
    using enum Operation;
    set({load, store, store_status, logical_and, logical_or, exclusive_or, branch_and_store}, {76, 112, 108, 148});
    set({load_double, store_double}, {112, 149, 144, 180});
    set({load_index}, {45, 72, 72, 118});
    set({store_index}, {76, 112, 118, 154});
    set({add, subtract}, {80, 117, 112, 153});
    set({add_double, subtract_double}, {122, 158, 153, 193});
    set({multiply}, {257, 293, 293, 329});
    set({divide}, {760, 796, 796, 832});
    set({shift_left, shift_right}, {36, 72, 36, 72});
    set({branch}, {36, 36, 72, 112});
    set({modify_index}, {45, 112, 185, 185});
    set({execute_io}, {112, 148, 144, 184});

    std::array<unsigned, 512> times{};
    for (unsigned top = 0; top < times.size(); ++top) {
        const Instruction instruction{top << 7U};
        const Forms& each = forms.at(top >> 4U);
        const bool indirect = instruction.is_long() && instruction.bit8() && each[2] != 36 &&
                              (instruction.operation() != modify_index || instruction.tag() != 0);
        const unsigned form = (instruction.is_long() ? 2U : 0U) + (instruction.tag() != 0 ? 1U : 0U);
        times.at(top) = 100 * (each.at(form) + (indirect ? 36 : 0));
    }
    return times;
}();

constexpr Duration time_of(Instruction instruction) {
    return Duration(instruction_times[instruction.bits >> 7U]);
}
/// The first four places fit in the instruction's own cycle.
constexpr Duration time_of_shifting(unsigned places) {
    return places > 4 ? clock_step * (places - 4) : Duration::zero();
}

} // namespace glasshouse::ibm1130
