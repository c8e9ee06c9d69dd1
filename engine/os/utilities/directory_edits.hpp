#pragma once

// Changes to the directory of a DD statement's library, once a member has been written. They throw Abend.

#include "engine/os/programs/step_program.hpp"

namespace glasshouse::os {

void add_aliases(StepServices& step, std::string_view dd_name, std::string_view member,
                 std::span<const std::string> aliases);
void set_user_data(StepServices& step, std::string_view dd_name, std::string_view member, ByteView user_data);

/// Throws the Abend that STOW would cause, unless the result is `stowed`.
void require_stowed(dataset::StowResult result, const DdAllocation& library);

} // namespace glasshouse::os
