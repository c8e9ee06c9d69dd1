#include "engine/os/supervisor/disk_units.hpp"

#include "engine/core/text.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

DiskUnits::DiskUnits(Dispatcher& dispatcher, const std::vector<MountedPack>& packs) : dispatcher_(dispatcher) {
    for (const MountedPack& pack : packs) {
        packs_.insert_or_assign(pack.unit, pack);
        if (const auto fault = take_up(pack.unit)) {
            first_faults_.push_back(*fault);
        }
    }
}

std::vector<UnitAddress> DiskUnits::addresses() {
    std::vector<UnitAddress> all;
    for (unsigned drive = 0; drive < 12; ++drive) {
        all.emplace_back(drive < 4 ? 0x190 + drive : 0x230 + drive - 4);
    }
    return all;
}

/// Gives the operator's message if the pack cannot be used.
std::optional<std::string> DiskUnits::take_up(UnitAddress unit) {
    MountedPack& pack = packs_.at(unit);
    try {
        if (volumes_.at(unit) == nullptr) {
            volumes_.mount(unit, tracks_.try_emplace(unit, pack, dispatcher_).first->second, pack.use);
        }
    } catch (const Error& fault) {
        return fmt::format("IEA212I {} OFFLINE, {}", unit.text(), to_upper(fault.what()));
    }
    if (const auto wanted = wanted_.find(unit);
        wanted != wanted_.end() && wanted->second.serial == volumes_.at(unit)->serial()) {
        pack.use = wanted->second.use;
        volumes_.set_use(unit, pack.use);
        wanted_.erase(wanted);
    }
    return std::nullopt;
}

std::string DiskUnits::take_up_and_report(UnitAddress unit) {
    if (!packs_.contains(unit)) {
        return fmt::format("IEE302I {} ONLINE", unit.text());
    }
    const auto fault = take_up(unit);
    return fault ? *fault
                 : fmt::format("IEE302I {} ONLINE, VOLUME {}", unit.text(), printable(volumes_.at(unit)->serial()));
}

std::string DiskUnits::pack_arrived(const MountedPack& pack) {
    packs_.insert_or_assign(pack.unit, pack);
    return online(pack.unit) ? take_up_and_report(pack.unit) : fmt::format("IEF281I {} IS OFF-LINE", pack.unit.text());
}

std::string DiskUnits::pack_leaving(UnitAddress unit) {
    std::string message = unload(unit);
    tracks_.erase(unit);
    packs_.erase(unit);
    return message;
}

std::string DiskUnits::vary_online(UnitAddress unit) {
    offline_.erase(unit);
    return take_up_and_report(unit);
}

std::string DiskUnits::vary_offline(UnitAddress unit) {
    offline_.insert(unit);
    volumes_.unmount(unit);
    return fmt::format("IEF281I {} NOW OFF-LINE", unit.text());
}

std::string DiskUnits::unload(UnitAddress unit) {
    const dataset::Volume* const volume = volumes_.at(unit);
    std::string message =
        volume == nullptr ? "" : fmt::format("IEF234E K {},{}", unit.text(), printable(volume->serial()));
    volumes_.unmount(unit);
    return message;
}

std::string DiskUnits::mount(UnitAddress unit, const std::string& serial, dataset::VolumeUse use) {
    if (!online(unit)) {
        return fmt::format("IEF281I {} IS OFF-LINE", unit.text());
    }
    wanted_.insert_or_assign(unit, Wanted{serial, use});
    const std::string report = take_up_and_report(unit);
    return wanted_.contains(unit) ? fmt::format("IEF233A M {},{}", unit.text(), serial) : report;
}

} // namespace glasshouse::os
