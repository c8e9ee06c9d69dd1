#pragma once

// A restore must not leave a site that cannot be opened. Each of these throws InputError, naming `image`, if it would.

#include "engine/core/unit_address.hpp"
#include "engine/media/images/image_check.hpp"

namespace glasshouse::site {

void require_fit_for_drive(const std::filesystem::path& image, const media::ImageFacts& facts, UnitAddress drive);
/// Any image may replace a file that no site.toml puts on a drive.
void require_fit_to_replace(const std::filesystem::path& image, const media::ImageFacts& facts,
                            const std::filesystem::path& target);

} // namespace glasshouse::site
