#pragma once

#include "engine/site/room_options.hpp"

namespace glasshouse::site {

bool is_tape_drive(UnitAddress unit);

/// Throws InputError if a file is on a unit that takes none, has an option that is not for its unit, or would be
/// written over while another unit has it.
void check_attached_files(const std::vector<Attachment>& attachments, Machines machines = Machines::all);

/// Makes, empty, each listing, punched deck and tape that does not exist, and makes sure that those that do can be
/// written. If one cannot, it throws InputError and leaves none made.
void create_missing_files(const std::vector<Attachment>& attachments);

} // namespace glasshouse::site
