#pragma once

// Where our own 1130 software joins the machine.

#include "engine/ibm1130/hook.hpp"
#include "engine/media/cartridge.hpp"
#include "engine/site/floor.hpp"

namespace glasshouse::site {

std::filesystem::path own_cartridge_file(const std::filesystem::path& site);

/// Makes it if it is missing, and brings it up to date. Throws InputError if it cannot be used.
std::unique_ptr<media::Cartridge> open_own_cartridge(Floor& floor);

/// What the resident stub on the site's cartridge calls.
std::unique_ptr<ibm1130::Hook> make_station_hook(Floor& floor);

} // namespace glasshouse::site
