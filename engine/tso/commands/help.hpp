#pragma once

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// Within a command that has subcommands, it tells of those.
void help_command(const Invocation& invocation);

} // namespace glasshouse::tso
