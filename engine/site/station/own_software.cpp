#include "engine/site/station/own_software.hpp"

namespace glasshouse::site {

std::filesystem::path own_cartridge_file(const std::filesystem::path& site) {
    return site / "packs" / "IBM1130.dsk";
}

std::unique_ptr<media::Cartridge> open_own_cartridge(Floor& floor) {
    const std::filesystem::path file = own_cartridge_file(floor.site);
    if (std::error_code fault; !std::filesystem::exists(file, fault)) {
        media::Cartridge(0x1130).save_as(file);
    }
    return std::make_unique<media::Cartridge>(file);
}

std::unique_ptr<ibm1130::Hook> make_station_hook(Floor& /*floor*/) {
    return nullptr;
}

} // namespace glasshouse::site
