#pragma once

#include "engine/core/unit_address.hpp"
#include "engine/dataset/volume.hpp"

namespace glasshouse::dataset {

/// Whether a job that names no volume may be given space on it.
enum class VolumeUse { reserved, storage };

struct MountedVolume {
    UnitAddress unit;
    VolumeUse use;
    std::unique_ptr<Volume> volume;
};

/// The volumes that the system can reach, in order of unit address.
class MountedVolumes {
public:
    /// Reads the label and VTOC. Throws DataError if it cannot, and InputError if the unit or serial is taken.
    Volume& mount(UnitAddress unit, TrackAccess& tracks, VolumeUse use = VolumeUse::reserved);
    /// Nothing may still be open on the volume.
    void unmount(UnitAddress unit);
    void set_use(UnitAddress unit, VolumeUse use);

    /// Each is null if there is none.
    Volume* find(std::string_view serial) const;
    Volume* at(UnitAddress unit) const;
    /// The first whose VTOC has this data set.
    Volume* holding(std::string_view data_set_name) const;

    std::optional<UnitAddress> unit_of(const Volume& volume) const;
    const std::vector<MountedVolume>& all() const { return mounted_; }

private:
    std::vector<MountedVolume> mounted_;
};

} // namespace glasshouse::dataset
