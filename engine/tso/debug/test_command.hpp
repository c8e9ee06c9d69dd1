#pragma once

#include "engine/tso/caller.hpp"
#include "engine/tso/parse/syntax.hpp"

namespace glasshouse::tso::debug {

/// TEST.
void test(const Invocation& command);

/// The member of a load library that an operand names. Throws Refusal or Abend.
os::FoundProgram fetch_program(const Caller& caller, const Item& name);

} // namespace glasshouse::tso::debug
