#pragma once

// What the disk keeps about the line from one run to the next: its configuration, counters and error history.

#include "engine/station/system34/program.hpp"

#include <memory>

namespace glasshouse::station::system34 {

using Keywords = std::map<std::string, std::string, std::less<>>;
using Counters = std::map<std::string, unsigned, std::less<>>;

/// What ALTERBSC, OVERRIDE and TRACE have set.
Keywords line_configuration(Disk& disk);
/// Sets the adapter as ALTERBSC has asked.
void set_up_adapter(Facilities& system, bool ascii);

/// These become the last job's, and are added to the totals.
void log_counters(Disk& disk, const Counters& job);
/// The history keeps the last 21.
void log_errors(Disk& disk, std::span<const std::string> errors);

// The commands ALTERBSC and OVERRIDE, TRACE, and ERAP. Each is done at once, and so returns null.
std::unique_ptr<Program> change_line_configuration(const Statement& command, Facilities& system);
std::unique_ptr<Program> switch_trace(const Statement& command, Facilities& system);
std::unique_ptr<Program> show_line_records(const Statement& command, Facilities& system);

} // namespace glasshouse::station::system34
