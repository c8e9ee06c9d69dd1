#pragma once

#include "engine/ibm1130/bus.hpp"
#include "engine/ibm1130/instruction.hpp"

namespace glasshouse::ibm1130 {

/// What the interpreter and the sequencer both work on.
struct ProcessorState {
    Registers registers{};
    Word storage_address = 0;
    Word storage_buffer = 0;
    Word arithmetic_factor = 0;
    /// The operation register and its tags.
    Instruction instruction{};
    unsigned cycle_count = 0;
    bool waiting = false;
};

/// Carries out the command of an XIO, and returns the time that it takes beyond the instruction's own.
using ExecuteIo = std::function<Duration(const Iocc&)>;

} // namespace glasshouse::ibm1130
