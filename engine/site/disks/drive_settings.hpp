#pragma once

// The [drives] table of site.toml. Each change is made in the file and in `Floor::settings`, or throws Error.

#include "engine/site/floor.hpp"

namespace glasshouse::site {

/// SERIAL, if the file is the site's packs/SERIAL.ckd.
std::optional<std::string> site_pack_name(const std::filesystem::path& site, const std::filesystem::path& file);

/// Throws InputError if the file is the one that drive 230 has at each start, and `unit` is another drive.
void require_free_to_move(const Floor& floor, UnitAddress unit, const std::filesystem::path& file);
void remember_mount(Floor& floor, UnitAddress unit, const std::filesystem::path& file);
/// A site always names a pack for drive 230, so that one comes back at the next start.
void remember_unmount(Floor& floor, UnitAddress unit);
void remember_protection(Floor& floor, UnitAddress unit, bool protect);

} // namespace glasshouse::site
