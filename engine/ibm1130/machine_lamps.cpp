#include "engine/ibm1130/machine.hpp"

namespace glasshouse::ibm1130 {

Indications Machine::indications() const {
    return indications(running(), false);
}

Indications Machine::indications(bool working, bool stealing) const {
    Indications shown;
    if (!powered_) {
        return shown;
    }
    if (switches_.lamp_test) {
        shown.rows.fill(0xFFFF);
        return shown;
    }
    using enum LampRow;
    const Registers& now = state_.registers;
    shown[instruction_address] = now.instruction_address;
    shown[storage_address] = state_.storage_address;
    shown[storage_buffer] = state_.storage_buffer;
    shown[arithmetic_factor] = state_.arithmetic_factor;
    shown[accumulator] = now.accumulator;
    shown[extension] = now.extension;

    // A wait is an I1 cycle that has run to its end.
    const Cycle last_cycle = state_.waiting ? Cycle::i1 : sequencer_.cycle();
    const auto parity = [](unsigned half) { return std::popcount(half & 0xFFU) % 2 == 0; };
    const unsigned buffer = state_.storage_buffer;
    shown[clock] = word(0x8000U >> sequencer_.clock());
    shown[cycle] = word(0x8000U >> static_cast<unsigned>(last_cycle) |
                        lamp_row({!stealing, state_.waiting && !working, parity(buffer >> 8U), parity(buffer)}) >> 7U);
    const auto controls = state_.waiting ? Sequencer::Controls{} : sequencer_.controls();
    shown[control] = lamp_row({controls.add, controls.arithmetic, controls.shift, controls.accumulator_sign,
                               controls.temporary_carry, controls.zero_remainder});
    shown[adapter] = adapter_.lamps();

    const unsigned tag = state_.instruction.tag();
    shown[operation] = word(state_.instruction.bits & 0xFFC0U);
    shown[index] = lamp_row({tag == 1, tag == 2, tag == 3});
    for (unsigned level = 0; level < ibm1130::interrupt_levels; ++level) {
        shown[LampRow::interrupt_levels] |= bits_if((bus_.interrupts.active() >> level & 1U) != 0, 0x8000U >> level);
    }
    shown[cycle_count] = word(state_.cycle_count << 10U | lamp_row({now.carry, now.overflow}) >> 6U);
    const bool loaded = disk_.cartridge() != nullptr;
    shown[keyboard_plate] = lamp_row({true, !loaded, loaded, working, console_.keyboard_selected()});
    return shown;
}

void Machine::settle() {
    if (const Time now = bus_.clock.now(); !in_burst_ && !running() && meter_.watched(now)) {
        meter_.rest(now, indications());
    }
}

Lamps Machine::take_lamps() {
    const Lamps lamps = meter_.take(bus_.clock.now(), indications());
    settle();
    return lamps;
}

/// At uneven intervals an instruction goes through the sequencer, and one of its steps, taken by lot, is the sample.
Clocked::Progress Machine::run_watched(Duration budget) {
    if (until_sample_ > Duration::zero()) {
        const Progress progress = run_piece(std::min(budget, until_sample_));
        until_sample_ -= progress.period_time;
        return progress;
    }
    const auto gap = static_cast<std::uint64_t>(meter_.gap().count());
    until_sample_ = Duration(static_cast<Duration::rep>(dice_() % (2 * gap)));
    if (switches_.mode == Mode::interrupt_run) {
        meter_.sample(indications(true, false), 1);
        return run_piece(budget);
    }
    const bool stealing = std::bernoulli_distribution(stealing_)(dice_);
    Indications shown;
    unsigned steps = 0;
    do {
        sequencer_.step();
        if (dice_() % ++steps == 0) {
            shown = indications(true, stealing);
        }
    } while (!sequencer_.between_instructions());
    meter_.sample(shown, steps);
    return {sequencer_.time(), 1};
}

} // namespace glasshouse::ibm1130
