#pragma once

// glasshouse-cli pack save and restore, and site save and restore. Each throws InputError for what it cannot use.

#include <filesystem>

namespace glasshouse::app {

void pack_save(const std::filesystem::path& image, const std::filesystem::path& file);
void pack_restore(const std::filesystem::path& saved, const std::filesystem::path& target);
void site_save(const std::filesystem::path& site, const std::filesystem::path& file);
void site_restore(const std::filesystem::path& file, const std::filesystem::path& site);

} // namespace glasshouse::app
