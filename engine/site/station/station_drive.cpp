#include "engine/site/station/station_drive.hpp"

#include "engine/core/error.hpp"
#include "engine/core/site_files.hpp"
#include "engine/site/station/own_software.hpp"
#include "engine/site/station/station_units.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::site {

namespace {

constexpr std::size_t most_cartridge_visits = 256;
constexpr std::uint16_t new_cartridge_identifier = 0x0001;
constexpr unsigned cartridge_tracks = media::Cartridge::cylinders * media::Cartridge::heads;
constexpr unsigned track_sectors = media::Cartridge::sectors_in_track;

/// Whether it holds more than its sectors' addresses.
bool has_data(const media::Cartridge& cartridge, unsigned track) {
    for (unsigned sector = track * track_sectors; sector < (track + 1) * track_sectors; ++sector) {
        const media::Cartridge::Sector& words = cartridge.read(sector);
        if (std::any_of(words.begin() + 1, words.end(), [](std::uint16_t word) { return word != 0; })) {
            return true;
        }
    }
    return false;
}

view::PackContents cartridge_contents(const media::Cartridge* cartridge) {
    if (cartridge == nullptr) {
        return {.unit = view::ibm1130_drive, .fault = "The drive is empty."};
    }
    view::PackArea written{"Written", view::PackArea::Kind::written};
    for (unsigned track = 0; track < cartridge_tracks; ++track) {
        if (has_data(*cartridge, track)) {
            written.extents.push_back({track, 1});
            written.tracks_used = ++written.tracks;
        }
    }
    return {view::ibm1130_drive, cartridge->file().string(), {written}, cartridge_tracks - written.tracks};
}

view::TrackContents cartridge_track(const media::Cartridge* cartridge, unsigned track) {
    view::TrackContents contents{view::ibm1130_drive, track};
    if (cartridge == nullptr || track >= cartridge_tracks) {
        contents.fault = cartridge == nullptr ? "The drive is empty." : "There is no such track.";
        return contents;
    }
    for (unsigned sector = track * track_sectors; sector < (track + 1) * track_sectors; ++sector) {
        view::TrackRecord& record = contents.records.emplace_back(view::TrackRecord{std::to_string(sector), sector});
        for (const std::uint16_t word : cartridge->read(sector)) {
            record.data.insert(record.data.end(), {static_cast<Byte>(word >> 8U), static_cast<Byte>(word)});
        }
    }
    return contents;
}

} // namespace

bool answer_for_cartridge(Floor& floor, const ibm1130::DiskDrive& drive, const view::DiskCommand& query) {
    if (const auto* pack = std::get_if<view::ReadPack>(&query); pack != nullptr && pack->unit == view::ibm1130_drive) {
        floor.events.emplace_back(view::DiskEvent(cartridge_contents(drive.cartridge())));
        return true;
    }
    if (const auto* read = std::get_if<view::ReadTrack>(&query); read != nullptr && read->unit == view::ibm1130_drive) {
        floor.events.emplace_back(view::DiskEvent(cartridge_track(drive.cartridge(), read->track)));
        return true;
    }
    return false;
}

StationDrive::StationDrive(Floor& floor, ibm1130::DiskDrive& drive) : floor_(floor), drive_(drive) {
    drive.on_failure([this](const std::string& cause) {
        if (std::exchange(failure_told_, cause) != cause) {
            floor_.notice(cause);
        }
    });
    if (floor.options.on_screen) {
        drive.on_visit([this](unsigned track, bool write) {
            if (visits_.size() == most_cartridge_visits) {
                visits_.erase(visits_.begin(), visits_.begin() + most_cartridge_visits / 2);
            }
            visits_.push_back({track, write});
        });
    }
    const Attachment* attached = floor.options.attached(station_disk);
    try {
        mount({attached != nullptr ? attached->file : std::filesystem::path()});
    } catch (const InputError& fault) {
        if (attached != nullptr || floor.options.machines == Machines::ibm1130) {
            throw;
        }
        floor.notice(fmt::format("The 1130's drive is empty. {}", fault.what()));
    }
}

bool StationDrive::holds(const std::filesystem::path& file) const {
    std::error_code fault;
    return drive_.cartridge() != nullptr && std::filesystem::equivalent(drive_.cartridge()->file(), file, fault);
}

bool StationDrive::has_own_cartridge() const {
    return holds(own_cartridge_file(floor_.site));
}

void StationDrive::mount(const view::MountCartridge& order) {
    const std::filesystem::path file = order.file.empty() ? own_cartridge_file(floor_.site) : order.file;
    if (order.blank) {
        if (std::error_code fault; std::filesystem::exists(std::filesystem::symlink_status(file, fault))) {
            throw InputError(fmt::format("{}: it exists already; a new cartridge needs a new name", file.string()));
        }
        require_not_site_record(file);
        media::Cartridge(new_cartridge_identifier).save_as(file);
    }
    if (!holds(file)) {
        drive_.mount(order.file.empty() ? open_own_cartridge(floor_) : std::make_unique<media::Cartridge>(file));
        visits_.clear();
    }
}

void StationDrive::answer(std::string text, bool refused) {
    floor_.events.emplace_back(view::Ibm1130Event{view::DiskOutcome{view::ibm1130_drive, std::move(text), refused}});
}

void StationDrive::apply(const view::MountCartridge& mount) {
    try {
        StationDrive::mount(mount);
        answer(fmt::format("{} is in the 1130's drive.", drive_.cartridge()->file().string()), false);
    } catch (const Error& fault) {
        answer(fault.what(), true);
    }
}

void StationDrive::unload() {
    try {
        close();
        answer("The 1130's drive is empty.", false);
    } catch (const Error& fault) {
        answer(fault.what(), true);
    }
}

void StationDrive::close() {
    if (media::Cartridge* cartridge = drive_.cartridge()) {
        cartridge->flush();
        drive_.mount(nullptr);
    }
}

void StationDrive::report(view::Ibm1130State& state, bool powered) {
    const media::Cartridge* cartridge = drive_.cartridge();
    const auto identifier = cartridge != nullptr ? cartridge->identifier() : std::nullopt;
    state.disk = {.unit = view::ibm1130_drive,
                  .device = "2315",
                  .mounted = cartridge != nullptr,
                  .serial = identifier ? fmt::format("{:04X}", *identifier) : "",
                  .seeking = drive_.seeking(),
                  .ready = powered && cartridge != nullptr,
                  .cylinders = media::Cartridge::cylinders,
                  .heads = media::Cartridge::heads,
                  .arm_cylinder = drive_.cylinder(),
                  .changes = drive_.changes(),
                  .visits = std::exchange(visits_, {})};
    state.cartridge_file = cartridge != nullptr ? cartridge->file().string() : "";
}

} // namespace glasshouse::site
