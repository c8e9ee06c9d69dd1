#pragma once

#include "engine/os/execution/service_call.hpp"

namespace glasshouse::os {

/// After an operation exception, does the work of System/370's ICM, STCM or CLM, and says whether it was one.
/// IBM's later GET, PUT and FREEPOOL macros put them into decks that are otherwise fit for a System/360.
bool simulate_later_instruction(ProgramState& program, ProgramStorage& storage);

} // namespace glasshouse::os
