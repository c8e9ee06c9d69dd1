// Packs going on and off the drives. See disk_orders.cpp for what the pack view asks of them.

#include "engine/site/disks/disk_drives.hpp"

#include "engine/os/supervisor/system.hpp"
#include "engine/site/disks/drive_settings.hpp"
#include "engine/site/disks/pack_queries.hpp"
#include "engine/site/generation/system_libraries.hpp"

#include <fmt/core.h>
#include <fstream>

namespace glasshouse::site {

namespace {

/// Our software mostly reads and writes blocks of this size.
constexpr std::size_t usual_transfer = 880;

/// A file that was cut at the end of a cylinder is a legal short pack, so only its VTOC can tell.
void require_whole(media::Pack& pack) {
    try {
        dataset::PackTracks tracks(pack);
        if (pack.cylinders() < media::Geometry::primary_cylinders && dataset::read_label(tracks)) {
            const dataset::Volume volume(tracks);
        }
    } catch (const dataset::DataError& fault) {
        throw InputError(fmt::format("{}: {}", pack.path().string(), fault.what()));
    }
}

media::Access access_allowed(const std::filesystem::path& file) {
    std::error_code ignored;
    const bool kept_from_us = std::filesystem::is_regular_file(file, ignored) &&
                              !std::fstream(file, std::ios::in | std::ios::out | std::ios::binary);
    return kept_from_us ? media::Access::read_only : media::Access::read_write;
}

} // namespace

DiskDrives::DiskDrives(Floor& floor, os::Installation& installation) : floor_(floor) {
    for (UnitAddress unit = small_drive; unit <= last_library_drive; unit = UnitAddress(unit.value() + 1)) {
        if (drive_kind(unit) == nullptr) {
            continue;
        }
        auto& device = floor_.machine.attach(unit, std::make_unique<s360::DiskDrive>(floor_.clock, *drive_kind(unit)));
        Drive& drive = drives_.emplace(unit, Drive{&device}).first->second;
        if (floor_.options.on_screen) {
            drive.watch = std::make_unique<ArmWatch>(floor_.clock.devices(), device.geometry());
            device.watch([watch = drive.watch.get()](const s360::DiskVisit& visit) { watch->add(visit); });
        }
        mount_at_start(unit, installation);
    }
}

void DiskDrives::mount_at_start(UnitAddress unit, os::Installation& installation) {
    const Settings& settings = floor_.settings;
    if (const Attachment* brought = floor_.options.attached(unit)) {
        installation.packs.push_back(load(unit, brought->file, false));
        return;
    }
    // A file from elsewhere may have gone since, and the site must still open.
    if (const auto file = settings.pack_files.find(unit); file != settings.pack_files.end()) {
        try {
            installation.packs.push_back(load(unit, floor_.site / file->second, false));
            return;
        } catch (const InputError& fault) {
            floor_.notice(fmt::format("Drive {} could not be given its pack: {}", unit.text(), fault.what()));
        }
    }
    if (const auto serial = settings.packs.find(unit); serial != settings.packs.end()) {
        try {
            installation.packs.push_back(load(unit, pack_file(floor_.site, serial->second), true));
        } catch (const InputError& fault) {
            // The desktop must open all the same, for it is where a pack is restored.
            if (!floor_.options.on_screen) {
                throw;
            }
            floor_.notice(
                fmt::format("Drive {} is empty; File > Restore a Pack can mend that. {}", unit.text(), fault.what()));
        }
    }
}

os::MountedPack DiskDrives::load(UnitAddress unit, const std::filesystem::path& file, bool of_the_site) {
    Drive& drive = drives_.at(unit);
    s360::DiskDrive& device = *drive.device;
    media::Pack& pack = floor_.store.open(file, access_allowed(file));
    try {
        if (pack.geometry() != device.geometry()) {
            throw InputError(fmt::format("{}: it is a {} pack, and {} is a {} drive", file.string(),
                                         pack.geometry().name, unit.text(), device.geometry().name));
        }
        if (of_the_site) {
            require_whole(pack);
        }
    } catch (const Error&) {
        floor_.store.release(pack);
        throw;
    }
    pack.protect(floor_.settings.protected_drives.contains(unit));
    if (unit == system_drive) {
        for (std::string& fault : upgrade_system_pack(pack, ordinal_date(floor_.clock.date_time()))) {
            floor_.notice(std::move(fault));
        }
        floor_.store.commit();
    }
    device.mount(pack, [&store = floor_.store] { store.commit(); });
    packs_.emplace(unit, &pack);
    drive.serial = serial_of(pack);
    ++drive.changes;
    const bool storage = of_the_site && (unit == small_drive || unit == work_drive);
    return {unit, &pack, storage ? dataset::VolumeUse::storage : dataset::VolumeUse::reserved,
            [&device](media::TrackAddress track, s360::DiskVisit::Kind kind) {
                return device.book(track, usual_transfer, kind);
            }};
}

void DiskDrives::unload(UnitAddress unit) {
    Drive& drive = drives_.at(unit);
    floor_.store.release(*packs_.at(unit));
    packs_.erase(unit);
    drive.device->unmount();
    drive.serial.clear();
    ++drive.changes;
    if (drive.watch) {
        drive.watch->retract();
    }
}

void DiskDrives::mount(UnitAddress unit, const std::filesystem::path& file) {
    mount(unit, file, floor_.supervisor->system() != nullptr);
}

void DiskDrives::mount(UnitAddress unit, const std::filesystem::path& file, bool refuse_twin) {
    require_empty(unit);
    // A refusal empties the journal, which our system's tasks may be waiting for. They look at the stub's next call.
    floor_.supervisor->flushed();
    os::MountedPack mounted = load(unit, file, site_pack_name(floor_.site, file).has_value());
    try {
        if (refuse_twin) {
            require_unique(unit, drives_.at(unit).serial);
        }
    } catch (const InputError&) {
        unload(unit);
        throw;
    }
    floor_.supervisor->mount(std::move(mounted));
}

void DiskDrives::unmount(UnitAddress unit) {
    pack_on(unit);
    require_not_needed(unit, "unmounted");
    try {
        floor_.store.checkpoint();
    } catch (const Error& fault) {
        throw InputError(fmt::format("The pack stays on {}: {}", unit.text(), fault.what()));
    }
    floor_.supervisor->unmount(unit);
    unload(unit);
}

bool DiskDrives::in_use(UnitAddress unit) {
    const os::System* system = floor_.supervisor->system();
    return packs_.contains(unit) &&
           (system != nullptr ? system->need_for(unit).has_value() : used_by_other_software(unit));
}

bool DiskDrives::used_by_other_software(UnitAddress unit) {
    return floor_.supervisor->system() == nullptr && floor_.machine.powered() && drives_.at(unit).device->addressed();
}

media::Pack& DiskDrives::pack_on(UnitAddress unit) {
    const auto found = packs_.find(unit);
    if (found == packs_.end()) {
        throw InputError(fmt::format("There is no pack on {}.", unit.text()));
    }
    return *found->second;
}

void DiskDrives::require_empty(UnitAddress unit) {
    if (!drives_.contains(unit)) {
        throw InputError(fmt::format("There is no disk drive at {}.", unit.text()));
    }
    if (packs_.contains(unit)) {
        throw InputError(fmt::format("Drive {} has a pack already; unmount that first.", unit.text()));
    }
}

void DiskDrives::require_unique(UnitAddress unit, const std::string& serial) {
    for (const auto& [other, pack] : packs_) {
        if (other != unit && !serial.empty() && serial_of(*pack) == serial) {
            throw InputError(fmt::format("A volume {} is already mounted, on {}.", serial, other.text()));
        }
    }
}

void DiskDrives::require_not_needed(UnitAddress unit, std::string_view to_be) {
    const os::System* system = floor_.supervisor->system();
    if (const auto need = system != nullptr ? system->need_for(unit) : std::nullopt) {
        throw InputError(
            fmt::format("{} on {} cannot be {} now: {}.", drives_.at(unit).serial, unit.text(), to_be, *need));
    }
}

std::vector<view::DriveState> DiskDrives::take_states() {
    std::vector<view::DriveState> states;
    for (auto& [unit, drive] : drives_) {
        media::Pack* pack = drive.device->pack();
        const media::Geometry& geometry = drive.device->geometry();
        view::DriveState& state = states.emplace_back(
            view::DriveState{.unit = unit,
                             .device = std::string(geometry.name),
                             .mounted = pack != nullptr,
                             .ready = pack != nullptr && floor_.machine.powered(),
                             .write_protected = pack != nullptr && pack->read_only(),
                             .cylinders = pack != nullptr ? pack->cylinders() : media::Geometry::primary_cylinders,
                             .heads = geometry.heads,
                             .changes = drive.changes});
        if (drive.watch) {
            if (!state.ready) {
                drive.watch->retract();
            }
            drive.watch->report(state);
        }
        // Other software can label a pack afresh.
        if (pack != nullptr && std::exchange(drive.serial_read_at, state.changes) != state.changes) {
            drive.serial = serial_of(*pack);
        }
        state.serial = drive.serial;
    }
    return states;
}

} // namespace glasshouse::site
