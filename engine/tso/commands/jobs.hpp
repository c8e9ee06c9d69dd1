#pragma once

// The commands for background jobs. A user has to do only with those that were submitted under the same userid.

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

void submit_command(const Invocation& invocation);
void status_command(const Invocation& invocation);
void cancel_command(const Invocation& invocation);
void output_command(const Invocation& invocation);

/// Says what became of each job in these lines, and fails the caller if any was not submitted.
void submit_lines(const Caller& caller, const std::vector<std::string>& lines);

struct Item;
/// Those of the user's that have this name and any identifier; all of them, with no name.
std::vector<os::JobNumber> jobs_named(const Caller& caller, const Item& name);

} // namespace glasshouse::tso
