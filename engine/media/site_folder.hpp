#pragma once

// What may be done to a site's folder as a whole. docs/formats.md gives the steps of a restore.

#include "engine/media/host_file.hpp"

#include <memory>
#include <optional>

namespace glasshouse::media {

/// False too if the host will not say.
bool file_present(const std::filesystem::path& path);
/// Absolute, with links followed as far as the path exists.
std::filesystem::path resolved(const std::filesystem::path& path);
/// Renames, durably. Throws Error with the cause.
void move_file(const std::filesystem::path& from, const std::filesystem::path& to);
/// The first of STEM1, STEM2 and so on that comes after all that exist.
std::filesystem::path next_numbered(const std::filesystem::path& stem);

/// The site in whose packs folder a file lies, whether or not links lead there.
std::optional<std::filesystem::path> site_of(const std::filesystem::path& file);
/// Throws InputError if another holds the site. A restore that was cut short is finished first.
std::unique_ptr<HostFile> lock_site(const std::filesystem::path& site);

/// Whether a restore of the whole site has been decided, and is not yet finished.
bool site_restore_pending(const std::filesystem::path& site);
/// Puts the site.toml and packs of `staged`, a folder in the site, in place of the site's own, and returns the folder
/// that those are kept in, if there were any. After a kill, `lock_site` finds either none of this done or all of it.
/// The caller holds the site.
std::optional<std::filesystem::path> replace_site_contents(const std::filesystem::path& site,
                                                           const std::filesystem::path& staged);

} // namespace glasshouse::media
