#pragma once

#include "engine/media/host_file.hpp"

#include <functional>

namespace glasshouse::site {

/// Has `write` fill a new file, which takes the name only when it is whole. Throws Error, leaving what was there, if
/// that fails or if the name is that of a mounted tape or pack.
void save_whole_file(const std::filesystem::path& file, const std::function<void(media::HostFile&)>& write);

} // namespace glasshouse::site
