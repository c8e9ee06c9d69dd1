#pragma once

#include "engine/os/programs/step_program.hpp"

namespace glasshouse::os {

/// The FORTRAN IV (G) compiler: SYSIN to SYSPRINT, SYSLIN and SYSPUNCH.
std::unique_ptr<StepProgram> make_ieyfort();

} // namespace glasshouse::os
