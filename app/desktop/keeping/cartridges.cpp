// Saving and restoring the 1130's cartridge. It is small enough to need no background work.

#include "app/desktop/desktop.hpp"
#include "app/desktop/keeping/keeping.hpp"
#include "engine/media/images/saved_cartridge.hpp"
#include "engine/site/room.hpp"
#include "engine/site/station/own_software.hpp"
#include "engine/site/station/station.hpp"

namespace glasshouse::app {

namespace fs = std::filesystem;

namespace {

/// Empty if the drive is.
fs::path cartridge_in_drive(site::Room& room) {
    const media::Cartridge* cartridge = room.station()->machine().disk().cartridge();
    return cartridge == nullptr ? fs::path() : cartridge->file();
}

std::optional<fs::path> exchange_cartridge(site::Room& room, ByteView image, const fs::path& target) {
    site::Station& station = *room.station();
    const fs::path before = cartridge_in_drive(room);
    station.machine().disk().mount(nullptr);
    try {
        auto kept = media::restore_cartridge(image, target);
        station.apply({view::MountCartridge{target}});
        return kept;
    } catch (const Error&) {
        if (!before.empty()) {
            station.apply({view::MountCartridge{before}});
        }
        throw;
    }
}

} // namespace

void Keeping::save_cartridge() {
    dialogs_.choose_file_to_write("Save Cartridge", "IBM1130", "Saved cartridges", "dsk.zst",
                                  [this](const fs::path& file) { save_cartridge_as(file); });
}

void Keeping::save_cartridge_as(const fs::path& file) {
    attempt(Purpose::save, [&] {
        Bytes image;
        desktop_.with_room([&](site::Room& room) {
            const fs::path mounted = cartridge_in_drive(room);
            if (mounted.empty()) {
                throw InputError("There is no cartridge in the 1130's drive.");
            }
            image = media::read_cartridge_image(mounted);
        });
        media::save_cartridge(image, file);
        announce_saved("the cartridge", file);
    });
}

void Keeping::restore_cartridge() {
    dialogs_.choose_file_to_read(
        "Restore Cartridge", "Cartridges (*.dsk.zst *.dsk *.dsk.kept-*)",
        [this](const fs::path& file) { attempt(Purpose::restore, [&] { stage_cartridge(file); }); });
}

void Keeping::stage_cartridge(const fs::path& file) {
    const Bytes image = media::read_cartridge_image(file);
    fs::path target;
    desktop_.with_room([&](site::Room& room) { target = cartridge_in_drive(room); });
    target = target.empty() ? site::own_cartridge_file(desktop_.site()) : target;
    const auto install = [this, image, target] {
        std::optional<fs::path> kept;
        desktop_.with_room([&](site::Room& room) { kept = exchange_cartridge(room, image, target); });
        dialogs_.tell("The cartridge is restored.",
                      (kept ? "What it replaced is kept as " + KeepingDialogs::text_of(*kept) + "\n\n" : QString()) +
                          "Press the 1130's PROGRAM LOAD to start from it.");
    };
    dialogs_.confirm("Restore the 1130's cartridge from " + KeepingDialogs::text_of(file.filename()) + '?',
                     "It takes the place of " + KeepingDialogs::text_of(target) +
                         ", which is kept under another name. Let the 1130 finish its work first.",
                     "&Restore", [this, install] { attempt(Purpose::restore, install); });
}

} // namespace glasshouse::app
