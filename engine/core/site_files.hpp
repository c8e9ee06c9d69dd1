#pragma once

// Guards for whatever writes a file that the user has named.

#include <filesystem>

namespace glasshouse {

/// Throws InputError if the name is that of a site's settings, journal or lock.
void require_not_site_record(const std::filesystem::path& file);
/// The same, and also if it is a disk pack, or the name of a site's pack or cartridge.
void require_replaceable(const std::filesystem::path& file);

} // namespace glasshouse
