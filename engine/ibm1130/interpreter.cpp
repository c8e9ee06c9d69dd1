#include "engine/ibm1130/interpreter.hpp"

#include <algorithm>

namespace glasshouse::ibm1130 {

namespace {

/// One burst. It is a local object with everything inline, so that its members stay in the host's registers.
class Burst {
public:
    Burst(const Registers& registers, Storage& storage, Duration budget)
        : words_(storage.data()), mask_(storage.size() - 1), next_(registers.instruction_address),
          accumulator_(registers.accumulator), extension_(registers.extension), carry_(registers.carry),
          overflow_(registers.overflow), left_(budget) {}

    Clocked::Progress run(ProcessorState& state, Interrupts& interrupts) {
        const Duration budget = left_;
        std::uint64_t count = 0;
        Instruction last = state.instruction;
        do {
            const Instruction instruction{at(next_)};
            if (instruction.operation() == Operation::execute_io) {
                break;
            }
            last = instruction;
            ++next_;
            ++count;
            left_ -= time_of(instruction);
            if (!execute(instruction, state, interrupts)) {
                break;
            }
        } while (left_ > Duration::zero());
        state.registers = {word(next_ & mask_), accumulator_, extension_, carry_, overflow_};
        if (count != 0) {
            state.instruction = last;
            state.storage_address = word((next_ - 1) & mask_);
            state.storage_buffer = at(next_ - 1);
        }
        return {budget - left_, count};
    }

private:
    Word& at(unsigned address) { return words_[address & mask_]; }

    unsigned address(Instruction instruction, unsigned tag) {
        if (!instruction.is_long()) {
            return (tag != 0 ? words_[tag] : next_) + instruction.displacement();
        }
        const unsigned direct = at(next_++) + (tag != 0 ? unsigned{words_[tag]} : 0U);
        return instruction.bit8() ? at(direct) : direct;
    }
    unsigned address(Instruction instruction) { return address(instruction, instruction.tag()); }
    Word& operand(Instruction instruction) { return at(address(instruction)); }
    std::uint32_t double_operand(Instruction instruction) {
        const unsigned first = address(instruction);
        return unsigned{at(first)} << 16U | at(first | 1U);
    }
    std::uint32_t both() const { return unsigned{accumulator_} << 16U | extension_; }
    void set_both(std::uint32_t value) {
        accumulator_ = word(value >> 16U);
        extension_ = word(value);
    }

    /// False ends the burst.
    bool execute(Instruction instruction, ProcessorState& state, Interrupts& interrupts) {
        using enum Operation;
        switch (instruction.operation()) {
        case shift_left:
            shift_to_left(instruction);
            break;
        case shift_right:
            shift_to_right(instruction);
            break;
        case load_status:
            carry_ = (instruction.bits & 2U) != 0;
            overflow_ = (instruction.bits & 1U) != 0;
            break;
        case store_status:
            put_status(operand(instruction));
            break;
        case branch_and_store:
            call(instruction);
            break;
        case branch:
            if (branches(instruction) && instruction.bit9()) {
                interrupts.leave();
                return false;
            }
            break;
        case load_index:
            set_index(instruction.tag(),
                      word(instruction.is_long() ? address(instruction, 0) : instruction.displacement()));
            break;
        case store_index: {
            const unsigned place = address(instruction, 0);
            at(place) = instruction.tag() != 0 ? words_[instruction.tag()] : word(next_ & mask_);
            break;
        }
        case modify_index:
            modify(instruction);
            break;
        case add:
            accumulator_ = sum(accumulator_, operand(instruction));
            break;
        case add_double:
            set_both(sum(both(), double_operand(instruction)));
            break;
        case subtract:
            accumulator_ = difference(accumulator_, operand(instruction));
            break;
        case subtract_double:
            set_both(difference(both(), double_operand(instruction)));
            break;
        case multiply:
            set_both(static_cast<std::uint32_t>(static_cast<std::int16_t>(accumulator_) *
                                                static_cast<std::int16_t>(operand(instruction))));
            break;
        case divide:
            divide_by(static_cast<std::int16_t>(operand(instruction)));
            break;
        case load:
            accumulator_ = operand(instruction);
            break;
        case load_double:
            set_both(double_operand(instruction));
            break;
        case store:
            operand(instruction) = accumulator_;
            break;
        case store_double: {
            const unsigned first = address(instruction);
            at(first | 1U) = extension_;
            at(first) = accumulator_;
            break;
        }
        case logical_and:
            accumulator_ &= operand(instruction);
            break;
        case logical_or:
            accumulator_ |= operand(instruction);
            break;
        case exclusive_or:
            accumulator_ ^= operand(instruction);
            break;
        default:
            state.waiting = true;
            return false;
        }
        return true;
    }

    template <class Value>
    static bool negative(Value value) {
        return static_cast<std::make_signed_t<Value>>(value) < 0;
    }

    template <class Value>
    Value sum(Value left, Value right) {
        const auto result = static_cast<Value>(left + right);
        carry_ = result < left;
        overflow_ = overflow_ || negative(static_cast<Value>((left ^ result) & (right ^ result)));
        return result;
    }

    template <class Value>
    Value difference(Value left, Value right) {
        const auto result = static_cast<Value>(left - right);
        carry_ = left < right;
        overflow_ = overflow_ || negative(static_cast<Value>((left ^ right) & (left ^ result)));
        return result;
    }

    void divide_by(std::int64_t divisor) {
        const std::int64_t dividend = static_cast<std::int32_t>(both());
        if (divisor == 0 || dividend / divisor != static_cast<std::int16_t>(dividend / divisor)) {
            overflow_ = true;
            return;
        }
        accumulator_ = static_cast<Word>(dividend / divisor);
        extension_ = static_cast<Word>(dividend % divisor);
    }

    void put_status(Word& place) {
        place = word((place & 0xFF00U) | (carry_ ? 2U : 0U) | (overflow_ ? 1U : 0U));
        carry_ = false;
        overflow_ = false;
    }

    unsigned places_of(Instruction instruction) {
        return (instruction.tag() != 0 ? words_[instruction.tag()] : instruction.bits) & 0x3FU;
    }

    void shift_to_left(Instruction instruction) {
        const unsigned asked = places_of(instruction);
        if (asked == 0) {
            return;
        }
        const std::uint32_t value = instruction.bit8() ? both() : both() & 0xFFFF0000U;
        const bool counting = instruction.bit9() && instruction.tag() != 0;
        const unsigned places =
            counting && value != 0 ? std::min(asked, static_cast<unsigned>(std::countl_zero(value))) : asked;
        const std::uint64_t shifted = std::uint64_t{value} << places;
        carry_ = counting ? places != asked : (shifted >> 32U & 1U) != 0;
        accumulator_ = static_cast<Word>(shifted >> 16U);
        if (instruction.bit8()) {
            extension_ = static_cast<Word>(shifted);
        }
        if (counting) {
            Word& index = words_[instruction.tag()];
            index = word((index & 0xFF00U) | (asked - places));
        }
        left_ -= time_of_shifting(places);
    }

    void shift_to_right(Instruction instruction) {
        const unsigned places = places_of(instruction);
        if (!instruction.bit8()) {
            accumulator_ = static_cast<Word>(std::uint64_t{accumulator_} >> places);
        } else if (instruction.bit9()) {
            set_both(std::rotr(both(), static_cast<int>(places)));
        } else {
            set_both(static_cast<std::uint32_t>(std::int64_t{static_cast<std::int32_t>(both())} >> places));
        }
        left_ -= time_of_shifting(places);
    }

    void call(Instruction instruction) {
        const unsigned routine = address(instruction);
        if (!instruction.is_long() || !instruction.test(accumulator_, carry_, overflow_)) {
            at(routine) = word(next_ & mask_);
            next_ = routine + 1;
        }
    }

    /// Whether it has branched or skipped.
    bool branches(Instruction instruction) {
        const bool holds = instruction.test(accumulator_, carry_, overflow_);
        if (!instruction.is_long()) {
            next_ += holds ? 1 : 0;
            return holds;
        }
        next_ = holds ? next_ + 1 : address(instruction);
        return !holds;
    }

    void set_index(unsigned tag, Word value) {
        if (tag != 0) {
            words_[tag] = value;
        } else {
            next_ = value;
        }
    }

    void modify(Instruction instruction) {
        const unsigned tag = instruction.tag();
        if (tag == 0 && !instruction.is_long()) {
            next_ += instruction.displacement();
            return;
        }
        const unsigned change =
            tag != 0 && instruction.is_long() ? address(instruction, 0) : instruction.displacement();
        Word& place = tag != 0 ? words_[tag] : at(at(next_++));
        const Word before = place;
        place = word(before + change);
        next_ += modification_skips(before, place) ? 1U : 0U;
    }

    Word* words_;
    unsigned mask_;
    unsigned next_;
    Word accumulator_;
    Word extension_;
    bool carry_;
    bool overflow_;
    Duration left_;
};

} // namespace

[[gnu::flatten]] Clocked::Progress interpret(ProcessorState& state, Bus& bus, Duration budget) {
    return Burst(state.registers, bus.storage, budget).run(state, bus.interrupts);
}

std::optional<Iocc> next_command(const ProcessorState& state, const Bus& bus) {
    const Storage& storage = bus.storage;
    const unsigned after = state.registers.instruction_address + 1U;
    const Instruction instruction{storage[after - 1]};
    if (instruction.operation() != Operation::execute_io) {
        return std::nullopt;
    }
    const unsigned index = instruction.tag() != 0 ? storage[instruction.tag()] : 0U;
    unsigned place = (instruction.tag() != 0 ? index : after) + instruction.displacement();
    if (instruction.is_long()) {
        place = instruction.bit8() ? storage[storage[after] + index] : storage[after] + index;
    }
    return Iocc::decode(storage[place], storage[place | 1U]);
}

Duration interpret_io(ProcessorState& state, Bus& bus, const ExecuteIo& execute_io) {
    const Iocc iocc = next_command(state, bus).value_or(Iocc{});
    Word& next = state.registers.instruction_address;
    state.instruction = {bus.storage[next]};
    next = word((next + (state.instruction.is_long() ? 2U : 1U)) & (bus.storage.size() - 1));
    return time_of(state.instruction) + execute_io(iocc);
}

Duration interpret_interrupt(ProcessorState& state, Bus& bus) {
    const Word routine = bus.storage[bus.interrupts.enter()];
    Word& next = state.registers.instruction_address;
    bus.storage[routine] = next;
    next = word((routine + 1U) & (bus.storage.size() - 1));
    state.waiting = false;
    return interrupt_entry;
}

} // namespace glasshouse::ibm1130
