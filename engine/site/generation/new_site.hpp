#pragma once

#include "engine/core/time.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace glasshouse::site {

constexpr std::string_view sample_userid = "GUEST";
constexpr std::string_view sample_password = "GUEST";

struct NewSite {
    /// Each is "ID/PASSWORD". With none, the site gets the sample account and its sample jobs.
    std::vector<std::string> users{};
    /// Each is "KEY=VALUE".
    std::vector<std::string> settings{};
};

/// Makes site.toml and the packs in a folder that is empty or does not exist. Throws InputError, and leaves nothing
/// behind, if it cannot.
void create_site(const std::filesystem::path& folder, const NewSite& wanted, DateTime now);

} // namespace glasshouse::site
