#pragma once

// The subprograms with which a program works the extended error handling facility.

#include "engine/os/fortran/monitor.hpp"

namespace glasshouse::os::fortran {

/// ERRSET (number, errors allowed, messages printed, traceback, user's exit, last number). A zero changes nothing.
void set_error_options(Monitor& monitor);
/// ERRSAV (number, entry) and ERRSTR (number, entry), where the entry is eight bytes.
void save_error_options(Monitor& monitor);
void restore_error_options(Monitor& monitor);
/// ERRMON (message, return code, number). The message is a word that gives its length, and then its text.
void report_users_error(Monitor& monitor);

} // namespace glasshouse::os::fortran
