#pragma once

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// Within a command that has subcommands, it tells of those.
void help_command(const Invocation& invocation);
/// Whether the command has a member that can be read.
bool has_help(const Caller& caller, const std::string& command);

} // namespace glasshouse::tso
