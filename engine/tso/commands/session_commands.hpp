#pragma once

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// The line of the TIME command, which the monitor also gives while it holds a command.
void show_time(const Caller& caller);

void time_command(const Invocation& invocation);
void logon_command(const Invocation& invocation);
void logoff_command(const Invocation& invocation);

} // namespace glasshouse::tso
