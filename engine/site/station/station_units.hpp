#pragma once

#include "engine/core/unit_address.hpp"

#include <array>
#include <optional>
#include <string_view>

namespace glasshouse::site {

// A work station's units have names. Inside the program, the 1130's device codes stand for them.

constexpr UnitAddress station_punch{0x002};
constexpr UnitAddress station_disk{0x004};
constexpr UnitAddress station_printer{0x006};
constexpr UnitAddress station_reader{0x009};
constexpr UnitAddress station_line{0x00A};
constexpr std::string_view station_line_name = "line";
/// The line of the 2703 that the 1130 is usually cabled to.
constexpr UnitAddress station_cable{0x030};

// The System/34's line is `line` too while it is the only machine.
constexpr UnitAddress system34_line{0x00B};
constexpr std::string_view system34_line_name = "line34";
constexpr UnitAddress system34_cable{0x032};

/// Those that take a file.
constexpr std::optional<UnitAddress> station_unit_named(std::string_view wanted) {
    constexpr std::array<std::pair<std::string_view, UnitAddress>, 4> units{
        {{"reader", station_reader}, {"punch", station_punch}, {"printer", station_printer}, {"disk", station_disk}}};
    for (const auto& [name, unit] : units) {
        if (name == wanted) {
            return unit;
        }
    }
    return std::nullopt;
}

} // namespace glasshouse::site
