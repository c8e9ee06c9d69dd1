#pragma once

#include "engine/os/execution/step_extension.hpp"

namespace glasshouse::tso {

/// IKJEFTSR, the TSO service routine: a program has a command, a procedure or another program run.
void invoke_function(os::Execution& execution);

} // namespace glasshouse::tso
