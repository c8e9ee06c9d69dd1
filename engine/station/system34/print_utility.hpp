#pragma once

#include "engine/station/system34/program.hpp"

#include <memory>

namespace glasshouse::station::system34 {

/// The data communications print utility ($DCSUP), which prints the files that MRJE has written. Each of their records
/// is a carriage control byte and a line. With a label the command prints that file; without, it takes statements.
std::unique_ptr<Program> start_print_utility(const Statement& command, Facilities& facilities);

} // namespace glasshouse::station::system34
