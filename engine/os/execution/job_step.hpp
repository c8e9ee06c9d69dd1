#pragma once

#include "engine/os/execution/program_dispatcher.hpp"
#include "engine/os/programs/step_program.hpp"

namespace glasshouse::os {

/// Whatever PGM= names: a load module from the step's libraries, the loader, or one of the system's own programs.
/// `task` is the initiator's, and is posted whenever a program that said `wait` has more to do.
std::unique_ptr<StepProgram> make_job_step(ProgramDispatcher& programs, Task& task, std::string_view name);

/// The terminal monitor program, which the step's extension supplies.
constexpr std::string_view monitor_program = "IKJEFT01";

/// What each call of one of the system's own programs counts as, since the engine reads no host clock.
constexpr Duration system_program_turn = std::chrono::milliseconds(1);

} // namespace glasshouse::os
