#pragma once

#include "engine/site/disks/arm_watch.hpp"
#include "engine/site/floor.hpp"

namespace glasshouse::site {

/// The 2311s and the 2314, and the packs that are on them.
class DiskDrives {
public:
    /// Tells `installation` of the packs. Throws InputError if one cannot be used.
    DiskDrives(Floor& floor, os::Installation& installation);

    /// Answers with a view::DiskEvent, and throws nothing.
    void apply(const view::DiskCommand& command);
    std::vector<view::DriveState> take_states();
    /// The pack on each drive that has one.
    const std::map<UnitAddress, media::Pack*>& packs() const { return packs_; }

    /// Running software, ours or another, may be relying on the pack, so it cannot be swapped.
    bool in_use(UnitAddress unit);
    /// These leave site.toml alone. They throw InputError with the cause, and then have changed nothing.
    /// The pack is write-protected if site.toml says that of the drive, or if the host will not let it be written.
    void mount(UnitAddress unit, const std::filesystem::path& file);
    /// Empties the journal and lets go of the file. It refuses only a pack that our own system needs.
    void unmount(UnitAddress unit);

private:
    struct Drive {
        s360::DiskDrive* device;
        std::unique_ptr<ArmWatch> watch{}; ///< null unless someone is looking
        std::string serial{};
        std::uint64_t changes = 0;
        std::uint64_t serial_read_at = 0; ///< the changes that had been made then
    };

    void mount_at_start(UnitAddress unit, os::Installation& installation);
    os::MountedPack load(UnitAddress unit, const std::filesystem::path& file, bool of_the_site);
    void unload(UnitAddress unit);
    void mount(UnitAddress unit, const std::filesystem::path& file, bool refuse_twin);
    media::Pack& pack_on(UnitAddress unit);
    void require_empty(UnitAddress unit);
    void require_unique(UnitAddress unit, const std::string& serial);
    void require_not_needed(UnitAddress unit, std::string_view to_be);
    bool used_by_other_software(UnitAddress unit);

    // In disk_orders.cpp.
    view::Shelf shelf(UnitAddress unit) const;
    view::DiskEvent carry_out(const view::NewPack& order);
    view::DiskEvent carry_out(const view::MountPack& order);
    view::DiskEvent carry_out(const view::UnmountPack& order);
    view::DiskEvent carry_out(const view::ProtectPack& order);
    view::DiskEvent carry_out(const view::ImportText& order);
    view::DiskEvent carry_out(const view::CondenseLibrary& order);
    void change_data_set(UnitAddress unit, const std::string& name,
                         const std::function<void(dataset::Volume&)>& change);
    bool add_to_catalog(UnitAddress unit, const std::string& name, dataset::Volume& holder);

    Floor& floor_;
    std::map<UnitAddress, Drive> drives_;
    std::map<UnitAddress, media::Pack*> packs_;
};

} // namespace glasshouse::site
