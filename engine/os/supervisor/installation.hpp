#pragma once

#include "engine/dataset/mounted_volumes.hpp"
#include "engine/media/pack.hpp"
#include "engine/os/execution/step_extension.hpp"
#include "engine/os/jobs/job.hpp"
#include "engine/os/supervisor/subsystem.hpp"
#include "engine/s360/devices/disk/disk_drive.hpp"

namespace glasshouse::os {

constexpr UnitAddress reader_unit{0x00C};
constexpr UnitAddress punch_unit{0x00D};
constexpr UnitAddress printer_unit{0x00E};
constexpr UnitAddress console_unit{0x01F};

struct MountedPack {
    UnitAddress unit;
    media::Pack* pack;
    dataset::VolumeUse use;
    /// Books a visit to a track on the pack's drive, and gives the device time at which it ends.
    std::function<Time(media::TrackAddress, s360::DiskVisit::Kind)> book;
};

class StepProgram;
/// Programs that come with subsystems, by name.
using SubsystemPrograms = std::map<std::string, std::function<std::unique_ptr<StepProgram>()>, std::less<>>;

/// What the operating system is told about the room: its system generation.
struct Installation {
    std::vector<MountedPack> packs;
    std::vector<Procedure> procedures;
    SubsystemPrograms programs;
    ExtensionMaker step_extension;
    /// Started at each load. With one, jobs run strictly one after another.
    unsigned initiators = 2;
    bool separator_pages = true;
    /// Carried out after each load, as if the operator had typed them.
    std::vector<std::string> automatic_commands;
    /// Each of these may be left empty.
    std::function<bool(System&, std::string_view userid)> is_user;
    std::function<void(const Job&)> job_read;
    std::function<void(const Job&)> job_ended;
    std::function<void(const std::string& message)> cards_refused;
};

} // namespace glasshouse::os
