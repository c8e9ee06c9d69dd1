#pragma once

// A routine written in C++ has an entry point like any other: an SVC, a return, and the routine's name.

#include "engine/os/execution/contents.hpp"
#include "engine/os/execution/step_extension.hpp"
#include "engine/os/jobs/allocation/step_files.hpp"

namespace glasshouse::os {

constexpr unsigned resident_call = 253;
constexpr std::size_t resident_entry_size = 12;

Bytes resident_entry(std::string_view name);
/// A module that is only that entry point.
FoundProgram resident_program(const std::string& name);
/// The extension's, or one of the system's own programs; empty if there is none.
Routine find_resident_routine(Execution& execution, std::string_view name);
/// Runs one of the system's own programs as the current task's work.
void call_system_program(Execution& execution, std::shared_ptr<StepProgram> program, std::string parm,
                         StepFiles::DdNames substitutes, std::function<void(ConditionCode)> ended);
/// The SVC of such an entry point.
void enter_resident_routine(Execution& execution);

} // namespace glasshouse::os
