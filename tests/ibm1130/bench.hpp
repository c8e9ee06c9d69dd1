#pragma once

#include "engine/ibm1130/machine.hpp"

#include <gmock/gmock.h>

namespace glasshouse::ibm1130::test {

using namespace std::chrono_literals;

/// A powered 1130 whose devices are worked by real XIOs, one at a time, with every interrupt level held off.
struct Bench {
    static constexpr Word origin = 0x100;
    static constexpr Word data = 0x200;

    explicit Bench(const Configuration& configuration = {}) : machine(clock, configuration) {
        machine.adapter().plug(&line.remote());
        machine.power_on();
    }

    void store(unsigned address, const std::vector<Word>& words) {
        for (const Word each : words) {
            machine.storage()[address++] = each;
        }
    }

    void set_mode(Mode mode, Word entry = 0) { machine.set_switches({.mode = mode, .entry = entry}); }

    void start(const std::vector<Word>& program) {
        store(origin, program);
        machine.registers().instruction_address = origin;
        machine.program_start();
    }

    void run_to_wait() {
        ASSERT_TRUE(clock.run_until([this] { return !machine.running() && !clock.devices().next_event(); }, 1s));
    }

    /// Gives the accumulator.
    Word xio(DeviceCode device, Function function, Word modifier = 0, Word address = data) {
        store(0xF0, {address, Iocc{0, device, function, modifier}.control_word()});
        // A routine on every level is the same XIO, so it is done whether or not an interrupt is due.
        store(first_interrupt_vector, std::vector<Word>(interrupt_levels, origin - 1));
        store(origin, {long_instruction(Operation::execute_io), 0xF0});
        set_mode(Mode::single_instruction);
        machine.registers().instruction_address = origin;
        while (machine.registers().instruction_address == origin) {
            machine.program_start();
        }
        return machine.registers().accumulator;
    }

    Word sense(DeviceCode device, Word modifier = 0) { return xio(device, Function::sense_device, modifier); }

    /// Waits for any of these bits, resets the responses, and gives the status word; zero if none comes.
    Word await(DeviceCode device, Word bits, Word reset = reset_responses) {
        while ((sense(device) & bits) == 0) {
            const auto next = clock.devices().next_event();
            if (!next) {
                return 0;
            }
            clock.devices().advance_to(*next);
        }
        return sense(device, reset);
    }

    Clock clock{DateTime{}};
    line::Line line{clock.devices()};
    Machine machine;
};

} // namespace glasshouse::ibm1130::test
