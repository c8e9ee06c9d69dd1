#include "engine/site/keeping/pack_fit.hpp"

#include "engine/core/error.hpp"
#include "engine/core/text.hpp"
#include "engine/media/site_folder.hpp"
#include "engine/site/settings/settings.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

namespace {

/// A program may have labelled one of the site's packs afresh. This looks without a lock, as the pack may be mounted.
bool is_labelled_as(const std::filesystem::path& file, const media::ImageFacts& facts) {
    try {
        const media::HostFile pack(file, media::HostFile::Mode::read);
        const media::Track first(*facts.geometry, pack.read(media::ckd_header_size, facts.geometry->slot_size));
        return !first.damaged() && media::serial_on(first) == facts.serial;
    } catch (const Error&) {
        return false; // it is missing, or cut short
    }
}

} // namespace

void require_fit_for_drive(const std::filesystem::path& image, const media::ImageFacts& facts, UnitAddress drive) {
    const media::Geometry* kind = drive_kind(drive);
    if (kind == nullptr || *kind != *facts.geometry) {
        media::refuse_image(
            image, fmt::format("it is a {0} pack, and {1} is not a {0} drive", facts.geometry->name, drive.text()));
    }
    if (facts.cylinders < media::Geometry::primary_cylinders && !facts.serial.empty() && !facts.has_vtoc) {
        media::refuse_image(
            image,
            fmt::format("the pack may be truncated: it has {} cylinders, and no VTOC to confirm it", facts.cylinders));
    }
}

void require_fit_to_replace(const std::filesystem::path& image, const media::ImageFacts& facts,
                            const std::filesystem::path& target) {
    const auto site = media::site_of(target);
    if (!site || !media::file_present(*site / Settings::file_name)) {
        return;
    }
    for (const auto& [unit, serial] : read_settings(*site).packs) {
        if (media::resolved(pack_file(*site, serial)) != media::resolved(target)) {
            continue;
        }
        require_fit_for_drive(image, facts, unit);
        if (facts.serial != serial && !is_labelled_as(target, facts)) {
            media::refuse_image(
                image, fmt::format("{}, and the site needs {} in {}; restore it to a file of its own",
                                   facts.serial.empty() ? "it has no label" : "it is pack " + to_utf8(facts.serial),
                                   serial, target.string()));
        }
    }
}

} // namespace glasshouse::site
