#pragma once

#include "engine/tso/parse/parse.hpp"

namespace glasshouse::tso::datasets {

/// The quoted string that a program is given, which is read as "parm".
Operand parameter_string();
/// Runs a member of the library that has this ddname, or with none whatever LINK would find, and takes its return
/// code. It must be the last thing that its caller does. Throws Refusal.
void call_program(const Caller& caller, const std::string& library, const std::string& member,
                  const Operands& operands);

} // namespace glasshouse::tso::datasets
