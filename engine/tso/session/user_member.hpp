#pragma once

// The system libraries in which TSO keeps a member for each user. These throw Error.

#include "engine/dataset/mounted_volumes.hpp"

namespace glasshouse::tso {

/// Empty if there is no such member or library.
std::vector<Bytes> read_user_member(dataset::MountedVolumes& volumes, std::string_view library,
                                    const std::string& userid);
/// No blocks removes it.
void write_user_member(dataset::MountedVolumes& volumes, std::string_view library, const std::string& userid,
                       std::span<const Bytes> blocks);

} // namespace glasshouse::tso
