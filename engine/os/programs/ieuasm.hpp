#pragma once

#include "engine/os/programs/step_program.hpp"

namespace glasshouse::os {

/// The assembler as a job step: SYSIN and SYSLIB in; SYSPRINT, SYSGO and SYSPUNCH out.
std::unique_ptr<StepProgram> make_ieuasm();

} // namespace glasshouse::os
