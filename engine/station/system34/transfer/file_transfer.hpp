#pragma once

#include "engine/station/system34/program.hpp"

#include <memory>

namespace glasshouse::station::system34 {

/// BSCPUT and BSCGET: what an RPG II program would do with BSC files, after part 1 of the System/34 data communications
/// logic manual. Throws Refusal if the command or its files will not do.
std::unique_ptr<Program> start_file_transfer(const Statement& command, Facilities& facilities);

} // namespace glasshouse::station::system34
