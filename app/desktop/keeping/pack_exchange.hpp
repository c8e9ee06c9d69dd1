#pragma once

// Where a restored pack goes, and putting it there. Call these on the window's thread.

#include "engine/core/unit_address.hpp"
#include "engine/media/images/saved_pack.hpp"

namespace glasshouse::app {

class Desktop;

struct DriveFacts {
    UnitAddress unit;
    const media::Geometry* geometry = nullptr;
    std::filesystem::path file{}; ///< empty if the drive is
    std::string serial{};         ///< UTF-8; empty if there is no label
    bool in_use = false;

    /// The pack's serial, or words for its having none.
    std::string pack_title() const { return serial.empty() ? "the unlabelled pack" : serial; }
};

std::vector<DriveFacts> survey_drives(Desktop& desktop);
/// Throws InputError if there is no such drive.
DriveFacts survey_drive(Desktop& desktop, UnitAddress unit);

/// Whether the image is a copy of the pack on this drive, and so replaces that pack's file.
bool is_copy_of(const media::ImageFacts& image, const DriveFacts& drive);
/// The file that the image becomes. Unless it is the drive's own, the drive's pack is taken off and left as it is.
std::filesystem::path restore_target(const std::filesystem::path& site, const media::ImageFacts& image,
                                     const DriveFacts& drive);
/// Installs `staged` as `target` and mounts it, closing down first if `drive` says that it is in use.
/// Returns where the replaced file is kept.
std::optional<std::filesystem::path> exchange_pack(Desktop& desktop, const DriveFacts& drive, media::StagedPack& staged,
                                                   const std::filesystem::path& target);

} // namespace glasshouse::app
