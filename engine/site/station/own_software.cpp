#include "engine/site/station/own_software.hpp"

#include "engine/station/own_cartridge.hpp"
#include "engine/station/software.hpp"

namespace glasshouse::site {

std::filesystem::path own_cartridge_file(const std::filesystem::path& site) {
    return site / "packs" / "IBM1130.dsk";
}

std::unique_ptr<media::Cartridge> open_own_cartridge(Floor& floor) {
    const std::filesystem::path file = own_cartridge_file(floor.site);
    if (std::error_code fault; !std::filesystem::exists(file, fault)) {
        media::Cartridge fresh(0x1130);
        station::install(fresh, floor.settings.ibm1130);
        fresh.save_as(file);
    }
    auto cartridge = std::make_unique<media::Cartridge>(file);
    station::install(*cartridge, floor.settings.ibm1130);
    cartridge->flush();
    return cartridge;
}

std::unique_ptr<ibm1130::Hook> make_station_hook(Floor& floor) {
    return std::make_unique<station::Software>(floor.clock, floor.settings.ibm1130_line);
}

} // namespace glasshouse::site
