#pragma once

#include "engine/station/system34/program.hpp"

#include <memory>

namespace glasshouse::station::system34 {

/// The MULTI-LEAVING Remote Job Entry utility ($MRJE), after part 2 of the System/34 data communications logic manual.
/// The command may have AUTO, and any of the initialization display's keywords. Throws Refusal if they are wrong.
std::unique_ptr<Program> start_mrje(const Statement& command, Facilities& facilities);

} // namespace glasshouse::station::system34
