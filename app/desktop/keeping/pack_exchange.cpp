#include "app/desktop/keeping/pack_exchange.hpp"

#include "app/desktop/desktop.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/data_set.hpp"
#include "engine/media/site_folder.hpp"
#include "engine/site/disks/disk_drives.hpp"
#include "engine/site/room.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::app {

namespace fs = std::filesystem;

namespace {

DriveFacts drive_facts(site::DiskDrives& disks, UnitAddress unit) {
    DriveFacts drive{unit, site::drive_kind(unit)};
    if (const auto found = disks.packs().find(unit); found != disks.packs().end()) {
        drive.file = found->second->path();
        drive.serial = to_utf8(media::serial_on(*found->second->read({})));
        drive.in_use = disks.in_use(unit);
    }
    return drive;
}

std::optional<fs::path> replace_on_drive(site::DiskDrives& disks, const DriveFacts& drive, media::StagedPack& staged) {
    disks.unmount(drive.unit);
    std::optional<fs::path> kept;
    try {
        kept = staged.install_in_held_site();
    } catch (const Error&) {
        disks.mount(drive.unit, drive.file);
        throw;
    }
    disks.mount(drive.unit, drive.file);
    return kept;
}

std::optional<fs::path> add_to_drive(site::DiskDrives& disks, const DriveFacts& drive, media::StagedPack& staged,
                                     const fs::path& target) {
    auto kept = staged.install_in_held_site();
    if (disks.packs().contains(drive.unit)) {
        disks.unmount(drive.unit);
    }
    disks.apply(view::MountPack{drive.unit, target}); // as an order, so that site.toml remembers it
    if (!disks.packs().contains(drive.unit)) {
        throw Error(
            fmt::format("The pack is now in {}, but {} would not take it.", target.string(), drive.unit.text()));
    }
    return kept;
}

} // namespace

std::vector<DriveFacts> survey_drives(Desktop& desktop) {
    std::vector<DriveFacts> drives;
    desktop.with_room([&drives](site::Room& room) {
        for (UnitAddress unit = site::small_drive; unit <= site::last_library_drive;
             unit = UnitAddress(unit.value() + 1)) {
            if (site::drive_kind(unit) != nullptr) {
                drives.push_back(drive_facts(room.disks(), unit));
            }
        }
    });
    return drives;
}

DriveFacts survey_drive(Desktop& desktop, UnitAddress unit) {
    const std::vector<DriveFacts> drives = survey_drives(desktop);
    const auto found = std::ranges::find(drives, unit, &DriveFacts::unit);
    if (found == drives.end()) {
        throw InputError(fmt::format("There is no disk drive at {}.", unit.text()));
    }
    return *found;
}

bool is_copy_of(const media::ImageFacts& image, const DriveFacts& drive) {
    // The file's name still tells which pack it is when its label has been ruined.
    return !image.serial.empty() && (to_utf8(image.serial) == drive.serial || drive.file.stem() == image.serial);
}

fs::path restore_target(const fs::path& site, const media::ImageFacts& image, const DriveFacts& drive) {
    if (is_copy_of(image, drive) || (!drive.file.empty() && image.serial.empty() && drive.serial.empty())) {
        return drive.file;
    }
    if (dataset::is_volume_serial(image.serial)) {
        return site::pack_file(site, image.serial);
    }
    return media::next_numbered(site / "packs" / "PACK").concat(".ckd");
}

std::optional<fs::path> exchange_pack(Desktop& desktop, const DriveFacts& drive, media::StagedPack& staged,
                                      const fs::path& target) {
    if (drive.in_use) {
        desktop.with_room([&drive](site::Room& room) {
            if (drive.unit != site::system_drive) {
                room.keep_work_out_of_libraries();
            }
        });
        desktop.reopen([] {});
    }
    std::optional<fs::path> kept;
    desktop.with_room([&](site::Room& room) {
        if (const DriveFacts now = drive_facts(room.disks(), drive.unit); now.in_use || now.file != drive.file) {
            throw Error(fmt::format("Drive {} has been put to use meanwhile. Try again.", drive.unit.text()));
        }
        kept = target == drive.file ? replace_on_drive(room.disks(), drive, staged)
                                    : add_to_drive(room.disks(), drive, staged, target);
    });
    return kept;
}

} // namespace glasshouse::app
