#pragma once

// Everything of TSO's that a program can call, by its name or number.

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// These give nothing if there is none.
os::Routine find_service_routine(std::string_view name);
os::Routine find_supervisor_call(unsigned number);
Command find_command(std::string_view name);

/// The entry points that the CVT and the TSVT lead to, for the I/O macros and CALLTSSR.
void build_link_pack(os::ProgramStorage& protected_storage);

} // namespace glasshouse::tso
