#pragma once

#include "engine/view/disks.hpp"

#include <QColor>

#include <array>
#include <map>

namespace glasshouse::panels {

/// The ground of the map and of a library's picture, in any theme: flashes need the dark.
inline constexpr QColor map_ground{0x16, 0x19, 0x1E};
inline constexpr QColor free_track{0x2A, 0x2F, 0x37};
inline constexpr QColor map_ink{0xB4, 0xBB, 0xC4};
inline constexpr QColor map_cursor{0xFF, 0xC8, 0x57};

/// Gives names colours in turn, which they keep while others come and go. White and red are left for flashes.
class OwnerColours {
public:
    QColor of(const std::string& name) {
        static constexpr std::array<QRgb, 11> colours{0x3F8FD8, 0x4DB07A, 0xD9A03C, 0x9B7BDA, 0x38B5BC, 0xD478A8,
                                                      0x9DB843, 0x6C7FE0, 0xC98555, 0x74B9E6, 0xB766C9};
        // Spooled data sets pass through without end.
        if (turns_.size() > 5000 && !turns_.contains(name)) {
            turns_.clear();
        }
        return colours.at(turns_.try_emplace(name, turns_.size()).first->second % colours.size());
    }

    QColor of(const view::PackArea& area) {
        switch (area.kind) {
        case view::PackArea::Kind::label:
            return {0xD8CFB4};
        case view::PackArea::Kind::vtoc:
            return {0x8A94A3};
        case view::PackArea::Kind::damaged:
            return {0xB3263A};
        default:
            return of(area.name);
        }
    }

private:
    std::map<std::string, std::size_t> turns_;
};

/// The colour of space that is allocated and not yet written.
inline QColor unused_shade(const QColor& owner) {
    const auto mix = [](int colour, int ground) { return (2 * colour + 3 * ground) / 5; };
    return {mix(owner.red(), map_ground.red()), mix(owner.green(), map_ground.green()),
            mix(owner.blue(), map_ground.blue())};
}

} // namespace glasshouse::panels
