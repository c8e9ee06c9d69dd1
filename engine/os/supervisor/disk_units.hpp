#pragma once

#include "engine/os/supervisor/booked_tracks.hpp"

#include <map>
#include <set>

namespace glasshouse::os {

/// The disk drives as the system sees them: which have packs, and which of those it may use. Calls return their
/// message for the operator, which may be empty. Those that take a volume away do not ask whether it is needed.
class DiskUnits {
public:
    DiskUnits(Dispatcher& dispatcher, const std::vector<MountedPack>& packs);

    static std::vector<UnitAddress> addresses();
    dataset::MountedVolumes& volumes() { return volumes_; }
    const dataset::MountedVolumes& volumes() const { return volumes_; }
    /// Of the packs that were there at the start.
    const std::vector<std::string>& first_faults() const { return first_faults_; }
    bool online(UnitAddress unit) const { return !offline_.contains(unit); }

    std::string pack_arrived(const MountedPack& pack);
    std::string pack_leaving(UnitAddress unit);

    // The operator's commands.

    std::string vary_online(UnitAddress unit);
    std::string vary_offline(UnitAddress unit);
    /// Lets go of the volume, which stays on the drive until somebody takes it off.
    std::string unload(UnitAddress unit);
    /// Takes up the volume if it is on the drive, and otherwise asks for it.
    std::string mount(UnitAddress unit, const std::string& serial, dataset::VolumeUse use);

private:
    struct Wanted {
        std::string serial;
        dataset::VolumeUse use;
    };

    std::optional<std::string> take_up(UnitAddress unit);
    std::string take_up_and_report(UnitAddress unit);

    Dispatcher& dispatcher_;
    std::map<UnitAddress, MountedPack> packs_;
    std::map<UnitAddress, BookedTracks> tracks_;
    dataset::MountedVolumes volumes_;
    std::set<UnitAddress> offline_;
    std::map<UnitAddress, Wanted> wanted_;
    std::vector<std::string> first_faults_;
};

} // namespace glasshouse::os
