#pragma once

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// Whether a library of the file SYSPROC has this member.
bool find_procedure(const Caller& caller, std::string_view name);

/// That of the last command or procedure, from the ECT. An abnormal end counts as 12.
std::int32_t last_return_code(const Caller& caller);

/// EXEC. With a buffer offset of zero, the line begins with the name of a member of SYSPROC.
void exec_command(const Invocation& command);
/// END and WHEN, for a procedure that a program has stacked.
void end_command(const Invocation& command);
void when_command(const Invocation& command);

/// IKJCT441.
void access_variable(os::Execution& execution);

} // namespace glasshouse::tso
