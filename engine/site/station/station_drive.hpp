#pragma once

#include "engine/ibm1130/devices/disk_drive.hpp"
#include "engine/site/floor.hpp"

namespace glasshouse::site {

/// The 1130's disk drive, with its files.
class StationDrive {
public:
    /// Mounts the attached cartridge, or else the site's own. Throws InputError if it cannot; but a room with the
    /// central machine does without the site's own, and says so.
    StationDrive(Floor& floor, ibm1130::DiskDrive& drive);

    bool has_own_cartridge() const;
    // A DiskOutcome answers these.
    void apply(const view::MountCartridge& mount);
    void unload();

    void report(view::Ibm1130State& state, bool powered);
    /// Throws Error if the cartridge cannot be flushed.
    void close();

private:
    bool holds(const std::filesystem::path& file) const;
    void mount(const view::MountCartridge& order);
    void answer(std::string text, bool refused);

    Floor& floor_;
    ibm1130::DiskDrive& drive_;
    std::vector<view::TrackVisit> visits_;
    std::string failure_told_;
};

/// Answers a ReadPack or a ReadTrack for view::ibm1130_drive; false for any other command. A track's records are its
/// sectors, with each word's high byte first.
bool answer_for_cartridge(Floor& floor, const ibm1130::DiskDrive& drive, const view::DiskCommand& query);

} // namespace glasshouse::site
