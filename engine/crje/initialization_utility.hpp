#pragma once

#include "engine/os/programs/step_program.hpp"

namespace glasshouse::crje {

/// IHKINT: gives the library of the SYSLIB DD statement the five members of CRJE.SYSLIB. As when it was made
/// with no list of users, it leaves alone the users that the library has.
std::unique_ptr<os::StepProgram> make_initialization_utility();

} // namespace glasshouse::crje
