#pragma once

#include "engine/crje/options.hpp"
#include "engine/ibm1130/configuration.hpp"
#include "engine/media/geometry.hpp"
#include "engine/rje/options.hpp"
#include "engine/s360/devices/printer.hpp"
#include "engine/site/attachment.hpp"
#include "engine/station/system34/options.hpp"
#include "engine/tso/options.hpp"

#include <filesystem>
#include <set>

namespace glasshouse::site {

constexpr UnitAddress system_drive{0x230};
constexpr UnitAddress work_drive{0x231};
constexpr UnitAddress first_library_drive{0x232};
constexpr UnitAddress last_library_drive{0x237};
constexpr UnitAddress small_drive{0x190};
constexpr UnitAddress first_tape_drive{0x180};
constexpr UnitAddress last_tape_drive{0x184};
constexpr UnitAddress first_typewriter_line{0x020};
constexpr UnitAddress first_tso_line{0x028};
constexpr UnitAddress last_tso_line{0x029};
constexpr UnitAddress first_dial_line{0x040};

/// The kind of drive at an address; null if there is none.
const media::Geometry* drive_kind(UnitAddress unit);

/// What site.toml says.
struct Settings {
    static constexpr std::string_view file_name = "site.toml";

    unsigned dial_lines = 8;
    unsigned active_tracks = 1200;
    /// The serial of the pack on each drive.
    std::map<UnitAddress, std::string> packs;
    /// Files from elsewhere, which take the place of those packs. A relative path starts at the site.
    std::map<UnitAddress, std::filesystem::path> pack_files;
    std::set<UnitAddress> protected_drives;
    s360::CarriageTape carriage_tape = s360::standard_carriage_tape();
    /// Every start-stop line. Each is also among either CRJE's or TSO's.
    std::vector<crje::LineOptions> terminal_lines;
    crje::Options crje;
    tso::Options tso;
    rje::Options rje;
    /// Its printer takes `carriage_tape`.
    ibm1130::Configuration ibm1130;
    line::bsc::Rules ibm1130_line;
    station::system34::Options system34;
    std::vector<Attachment> plugs;
};

std::filesystem::path pack_file(const std::filesystem::path& site, std::string_view serial);

/// Throws InputError with `name`, the line and the cause.
Settings parse_settings(std::string_view text, const std::string& name);
Settings read_settings(const std::filesystem::path& site);

} // namespace glasshouse::site
