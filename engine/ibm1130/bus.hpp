#pragma once

#include "engine/core/clock.hpp"
#include "engine/ibm1130/iocc.hpp"

#include <array>
#include <bit>

namespace glasshouse::ibm1130 {

/// The six levels. In a set of them, level 0, the most urgent, is the lowest bit.
class Interrupts {
public:
    void request(unsigned level, Word ilsw_bit, bool on) {
        Word& status = status_.at(level);
        status = word(on ? status | ilsw_bit : status & ~ilsw_bit);
        requested_ = status != 0 ? requested_ | 1U << level : requested_ & ~(1U << level);
    }
    /// A request outranks every level that is being served.
    bool due() const { return (requested_ & ((active_ & (0U - active_)) - 1U)) != 0; }
    /// Begins the level that is due, and returns the address of its vector.
    Word enter() {
        const auto level = static_cast<unsigned>(std::countr_zero(requested_));
        active_ |= 1U << level;
        return word(first_interrupt_vector + level);
    }
    void leave() { active_ &= active_ - 1U; }
    unsigned active() const { return active_; }
    /// Of the level that is being served.
    Word status_word() const {
        return active_ == 0 ? Word{0} : status_.at(static_cast<std::size_t>(std::countr_zero(active_)));
    }

    bool operator==(const Interrupts&) const = default;

private:
    std::array<Word, interrupt_levels> status_{};
    unsigned requested_ = 0;
    unsigned active_ = 0;
};

/// What the processor and the devices share.
struct Bus {
    Clock& clock;
    Storage storage;
    Interrupts interrupts{};
    /// Storage cycles that devices have taken, and that the processor has yet to lose.
    unsigned stolen_cycles = 0;
    /// A device calls this when one of its lamps may have changed.
    std::function<void()> lamps_changed = [] {};
};

class Device {
public:
    Device() = default;
    virtual ~Device() = default;
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    /// Any function but the two that sense. What a device cannot do just now, it ignores.
    virtual void execute(const Iocc& iocc) = 0;
    /// The device status word, as it was before the modifier reset anything.
    virtual Word sense(const Iocc& iocc) = 0;
    virtual void reset() = 0;
};

/// The bits of a device's status word that hold up a request on one level.
class Responses {
public:
    Responses(Bus& bus, unsigned level, Word ilsw_bit) : bus_(bus), level_(level), ilsw_bit_(ilsw_bit) {}

    Word bits() const { return bits_; }
    void raise(Word more) { set(bits_ | more); }
    void drop(Word these = 0xFFFF) { set(word(bits_ & ~these)); }
    /// Gives them, and then drops them if asked.
    Word take(bool dropping) {
        const Word before = bits_;
        drop(dropping ? before : Word{0});
        return before;
    }

private:
    void set(Word bits) {
        bits_ = bits;
        bus_.interrupts.request(level_, ilsw_bit_, bits != 0);
    }

    Bus& bus_;
    unsigned level_;
    Word ilsw_bit_;
    Word bits_ = 0;
};

constexpr Word bits_if(bool condition, unsigned bits) {
    return word(condition ? bits : 0U);
}

} // namespace glasshouse::ibm1130
