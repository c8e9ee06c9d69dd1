#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace glasshouse::site {

/// The bytes of a site.toml. Throws InputError if it cannot be read, or is far too long to be one.
std::string read_saved_toml(const std::filesystem::path& file);

/// TOML from whatever an editor saved, as `plain_utf8` gives it. Curly quotes and no-break spaces become plain ones,
/// except within a comment or a string, where they may be meant.
std::string plain_toml(std::string_view saved, std::string_view file);

} // namespace glasshouse::site
