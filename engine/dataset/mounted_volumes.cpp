#include "engine/dataset/mounted_volumes.hpp"

#include "engine/dataset/shown_name.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::dataset {

Volume& MountedVolumes::mount(UnitAddress unit, TrackAccess& tracks, VolumeUse use) {
    if (at(unit) != nullptr) {
        throw InputError(fmt::format("unit {} already has a volume", unit.text()));
    }
    auto volume = std::make_unique<Volume>(tracks);
    if (const Volume* const twin = find(volume->serial())) {
        throw InputError(fmt::format("unit {}: a volume {} is already mounted on {}", unit.text(),
                                     shown(volume->serial()), unit_of(*twin)->text()));
    }
    const auto place = std::ranges::lower_bound(mounted_, unit, {}, &MountedVolume::unit);
    return *mounted_.insert(place, {unit, use, std::move(volume)})->volume;
}

void MountedVolumes::unmount(UnitAddress unit) {
    std::erase_if(mounted_, [unit](const MountedVolume& mounted) { return mounted.unit == unit; });
}

void MountedVolumes::set_use(UnitAddress unit, VolumeUse use) {
    for (MountedVolume& mounted : mounted_) {
        mounted.use = mounted.unit == unit ? use : mounted.use;
    }
}

Volume* MountedVolumes::find(std::string_view serial) const {
    const auto found = std::ranges::find_if(
        mounted_, [serial](const MountedVolume& mounted) { return mounted.volume->serial() == serial; });
    return found == mounted_.end() ? nullptr : found->volume.get();
}

Volume* MountedVolumes::at(UnitAddress unit) const {
    const auto found = std::ranges::find(mounted_, unit, &MountedVolume::unit);
    return found == mounted_.end() ? nullptr : found->volume.get();
}

Volume* MountedVolumes::holding(std::string_view data_set_name) const {
    const auto found = std::ranges::find_if(mounted_, [data_set_name](const MountedVolume& mounted) {
        return mounted.volume->find(data_set_name) != nullptr;
    });
    return found == mounted_.end() ? nullptr : found->volume.get();
}

std::optional<UnitAddress> MountedVolumes::unit_of(const Volume& volume) const {
    const auto found = std::ranges::find_if(
        mounted_, [&volume](const MountedVolume& mounted) { return mounted.volume.get() == &volume; });
    return found == mounted_.end() ? std::nullopt : std::optional(found->unit);
}

} // namespace glasshouse::dataset
