#include "engine/site/attached_files.hpp"

#include "engine/core/error.hpp"
#include "engine/core/site_files.hpp"
#include "engine/os/supervisor/installation.hpp"
#include "engine/site/settings/settings.hpp"
#include "engine/site/station/station_units.hpp"

#include <cerrno>
#include <fmt/core.h>
#include <fstream>

namespace glasshouse::site {

namespace {

namespace fs = std::filesystem;

bool is_output_file(const Attachment& attachment) {
    if (attachment.kind != Attachment::Kind::file) {
        return false;
    }
    const UnitAddress unit = attachment.units.front();
    const bool written = unit == os::printer_unit || unit == os::punch_unit || unit == station_printer ||
                         unit == station_punch || (is_tape_drive(unit) && attachment.ring != media::Ring::out);
    std::error_code fault;
    // Devices and pipes lose nothing by being shared, and opening a pipe to try it would end its reader.
    return written && !fs::is_other(attachment.file, fault);
}

bool same_file(const fs::path& one, const fs::path& other) {
    std::error_code fault;
    const auto whole = [&](const fs::path& path) { return fs::absolute(path, fault).lexically_normal(); };
    return fs::equivalent(one, other, fault) || whole(one) == whole(other);
}

void check_unit_of_file(const Attachment& attachment, Machines machines) {
    const bool of_station = station_unit_named(attachment.jack).has_value();
    if (of_station && machines == Machines::central) {
        attachment.reject("that is a unit of a work station; add --machine 1130 or --machine 34");
    }
    if (!of_station && machines == Machines::ibm1130) {
        attachment.reject("the 1130 takes files on reader, punch, printer and disk");
    }
    const UnitAddress unit = attachment.units.front();
    if (machines == Machines::system34 && (!of_station || unit == station_disk)) {
        attachment.reject("the System/34 takes files on reader, punch and printer");
    }
    const bool takes_cards =
        unit == os::reader_unit || unit == os::punch_unit || unit == station_reader || unit == station_punch;
    const bool central = unit == os::reader_unit || unit == os::punch_unit || unit == os::printer_unit ||
                         drive_kind(unit) != nullptr || is_tape_drive(unit);
    if (!of_station && !central) {
        attachment.reject(
            fmt::format("this site has no reader, punch, printer, tape or disk drive at {}", unit.text()));
    }
    if (attachment.format && !takes_cards) {
        attachment.reject("only the reader and the punch have a format");
    }
    if (attachment.ring && !is_tape_drive(unit)) {
        attachment.reject("only a tape has a ring");
    }
}

} // namespace

bool is_tape_drive(UnitAddress unit) {
    return unit >= first_tape_drive && unit <= last_tape_drive;
}

void check_attached_files(const std::vector<Attachment>& attachments, Machines machines) {
    for (const Attachment& attachment : attachments) {
        if (attachment.kind != Attachment::Kind::file) {
            continue;
        }
        check_unit_of_file(attachment, machines);
        if (is_output_file(attachment)) {
            require_replaceable(attachment.file);
        }
        for (const Attachment& other : attachments) {
            if (&other != &attachment && is_output_file(other) && same_file(attachment.file, other.file)) {
                other.reject(fmt::format("it would write over the file on {}", attachment.jack));
            }
        }
    }
}

void create_missing_files(const std::vector<Attachment>& attachments) {
    std::vector<fs::path> made;
    std::error_code fault;
    for (const Attachment& attachment : attachments) {
        if (!is_output_file(attachment)) {
            continue;
        }
        const bool missing = !fs::exists(fs::symlink_status(attachment.file, fault));
        if (!std::ofstream(attachment.file, std::ios::app)) {
            const std::string cause = std::generic_category().message(errno);
            for (const fs::path& file : made) {
                fs::remove(file, fault);
            }
            throw InputError(fmt::format("{}: it cannot be created: {}", attachment.file.string(), cause));
        }
        if (missing) {
            made.push_back(attachment.file);
        }
    }
}

} // namespace glasshouse::site
