#include "engine/site/disks/drive_settings.hpp"

#include "engine/site/settings/settings_text.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

namespace {

bool is_same_file(const std::filesystem::path& one, const std::filesystem::path& other) {
    std::error_code ignored;
    return std::filesystem::equivalent(one, other, ignored);
}

std::string toml_quoted(const std::string& text) {
    std::string quoted = "\"";
    for (const char c : text) {
        const auto code = static_cast<unsigned char>(c);
        quoted +=
            c == '"' || c == '\\' || code < 0x20 || code == 0x7F ? fmt::format("\\u{:04X}", code) : std::string(1, c);
    }
    return quoted + '"';
}

std::string drive_key(std::string_view prefix, UnitAddress unit, std::string_view value = {}) {
    return fmt::format("drives.{}{}={}", prefix, unit.text(), value);
}

void change_drives(Floor& floor, const std::vector<std::string>& assignments) {
    change_settings(floor.site, assignments);
    Settings changed = read_settings(floor.site);
    floor.settings.packs = std::move(changed.packs);
    floor.settings.pack_files = std::move(changed.pack_files);
    floor.settings.protected_drives = std::move(changed.protected_drives);
}

} // namespace

std::optional<std::string> site_pack_name(const std::filesystem::path& site, const std::filesystem::path& file) {
    const std::string name = file.stem().string();
    return dataset::is_volume_serial(name) && is_same_file(file, pack_file(site, name)) ? std::optional(name)
                                                                                        : std::nullopt;
}

void require_free_to_move(const Floor& floor, UnitAddress unit, const std::filesystem::path& file) {
    if (unit != system_drive && is_same_file(file, pack_file(floor.site, floor.settings.packs.at(system_drive)))) {
        throw InputError(fmt::format("{} belongs on drive {}.", file.filename().string(), system_drive.text()));
    }
}

void remember_mount(Floor& floor, UnitAddress unit, const std::filesystem::path& file) {
    // A drive that was given another pack for this run alone must not claim the same file at the next start.
    std::vector<std::string> changes;
    for (const auto& [other, serial] : floor.settings.packs) {
        if (other != system_drive && (other == unit || is_same_file(file, pack_file(floor.site, serial)))) {
            changes.push_back(drive_key("", other));
        }
    }
    for (const auto& [other, named] : floor.settings.pack_files) {
        if (other == unit || is_same_file(file, floor.site / named)) {
            changes.push_back(drive_key("file_", other));
        }
    }
    const auto serial = site_pack_name(floor.site, file);
    changes.push_back(serial ? drive_key("", unit, toml_quoted(*serial))
                             : drive_key("file_", unit, toml_quoted(std::filesystem::absolute(file).string())));
    change_drives(floor, changes);
}

void remember_unmount(Floor& floor, UnitAddress unit) {
    std::vector<std::string> changes{drive_key("file_", unit), drive_key("protect_", unit)};
    if (unit != system_drive) {
        changes.push_back(drive_key("", unit));
    }
    change_drives(floor, changes);
}

void remember_protection(Floor& floor, UnitAddress unit, bool protect) {
    change_drives(floor, {drive_key("protect_", unit, protect ? "true" : "")});
}

} // namespace glasshouse::site
