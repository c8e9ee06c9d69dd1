#pragma once

// The SYS1 libraries on the system pack. Both functions give a UTF-8 sentence for each thing that they could not do,
// leave the pack sound, and write nothing when it is up to date.

#include "engine/site/generation/system_members.hpp"

namespace glasshouse::site {

/// Records what was supplied, so that a later release can tell which members a user has changed.
constexpr std::string_view supplied_list_name = "SYS1.SUPPLIED";

/// Makes and catalogs the libraries that are missing, and brings our members up to date. A member that a user has
/// changed, deleted or put under one of our names is left as it is.
std::vector<std::string> install_system_libraries(dataset::Volume& system, OrdinalDate today,
                                                  const std::vector<SuppliedLibrary>& libraries = supplied_libraries());

/// The same, and the resident stub too. A pack that is write-protected, or not our system pack, is left alone.
std::vector<std::string> upgrade_system_pack(media::Pack& pack, OrdinalDate today);

} // namespace glasshouse::site
