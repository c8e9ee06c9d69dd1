#pragma once

// The entry points of terminal I/O, for the tables in routines.cpp.

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// IKJSTCK, IKJGETL, IKJPUTL and IKJPTGT.
void stack_routine(os::Execution& execution);
void getline_routine(os::Execution& execution);
void putline_routine(os::Execution& execution);
void putget_routine(os::Execution& execution);

/// SVC 93: TPUT, TGET and TPG.
void terminal_transfer(os::Execution& execution);
/// SVC 94: the terminal control macros.
void terminal_control(os::Execution& execution);

/// IKJEFF02.
void issue_message(os::Execution& execution);
/// IKJEFF19, GNRLFAIL.
void general_failure(os::Execution& execution);

void profile_command(const Invocation& command);
void terminal_command(const Invocation& command);

} // namespace glasshouse::tso
