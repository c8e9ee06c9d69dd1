#pragma once

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

void edit_command(const Invocation& invocation);
/// Tells a user who has just logged on of changes that an earlier session did not save.
void mention_unsaved_work(const Caller& caller);

} // namespace glasshouse::tso
