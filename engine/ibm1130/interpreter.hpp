#pragma once

#include "engine/ibm1130/processor_state.hpp"

namespace glasshouse::ibm1130 {

/// Runs whole instructions, for about `budget` and at least one. It stops before an XIO, which may be at once, and
/// after a wait or a branch out of a level. It takes no interrupt.
Clocked::Progress interpret(ProcessorState& state, Bus& bus, Duration budget);

/// Does the XIO at the instruction address.
Duration interpret_io(ProcessorState& state, Bus& bus, const ExecuteIo& execute_io);
/// The command of the XIO at the instruction address; nothing, if another instruction is there.
std::optional<Iocc> next_command(const ProcessorState& state, const Bus& bus);
/// Takes the interrupt that is due.
Duration interpret_interrupt(ProcessorState& state, Bus& bus);

} // namespace glasshouse::ibm1130
