// Restoring: the file is checked and copied in the background, and nothing changes until the user has agreed.

#include "app/desktop/desktop.hpp"
#include "app/desktop/keeping/keeping.hpp"
#include "app/desktop/keeping/pack_exchange.hpp"
#include "engine/core/text.hpp"
#include "engine/media/images/saved_cartridge.hpp"
#include "engine/media/site_folder.hpp"
#include "engine/site/keeping/pack_fit.hpp"
#include "engine/site/keeping/staged_site.hpp"
#include "engine/site/settings/settings.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::app {

namespace fs = std::filesystem;

namespace {

constexpr const char* restorable_packs = "Packs (*.ckd.zst *.ckd *.cckd *.2311 *.2314 *.ckd.kept-*)";
constexpr const char* close_down_warning =
    "The system closes down in order first, which ends every session, and the machine is left with its power off.";

QString name_of(const fs::path& file) {
    return KeepingDialogs::text_of(file.filename());
}

QString image_title(const media::ImageFacts& image) {
    return image.serial.empty() ? "the unlabelled pack" : QString::fromStdString(to_utf8(image.serial));
}

QString consequences(const DriveFacts& drive, const fs::path& target) {
    QStringList sentences;
    if (!drive.file.empty() && drive.file != target) {
        sentences << QString::fromStdString(
            fmt::format("That takes {} off the drive; its file stays as it is.", drive.pack_title()));
    }
    if (media::file_present(target)) {
        sentences << "The present " + name_of(target) + " is replaced, and kept under another name.";
    }
    if (drive.in_use) {
        sentences << QString("The drive is in use. ") + close_down_warning;
    }
    return sentences.isEmpty() ? "It becomes one of the site's packs." : sentences.join("\n\n");
}

QString aftermath(const std::optional<fs::path>& kept, bool closed_down) {
    QStringList sentences;
    if (kept) {
        sentences << "What it replaced is kept as " + KeepingDialogs::text_of(*kept);
    }
    sentences << (closed_down ? "The power is off. Start the machine when you are ready." : "It is ready for use.");
    return sentences.join("\n\n");
}

} // namespace

void Keeping::restore_pack(UnitAddress unit) {
    dialogs_.choose_file_to_read("Restore Pack on " + QString::fromStdString(unit.text()), restorable_packs,
                                 [this, unit](const fs::path& file) { restore_to(unit, file); });
}

void Keeping::choose_pack_to_restore() {
    dialogs_.choose_file_to_read("Restore Pack", restorable_packs,
                                 [this](const fs::path& file) { restore_from(file); });
}

void Keeping::restore_site() {
    dialogs_.choose_file_to_read("Restore Site", "Saved sites (*.site.tar.zst)",
                                 [this](const fs::path& file) { restore_from(file); });
}

void Keeping::restore_from(const fs::path& saved_pack_or_site) {
    restore_to(std::nullopt, saved_pack_or_site);
}

void Keeping::restore_to(std::optional<UnitAddress> unit, const fs::path& file) {
    attempt(Purpose::restore, [&] {
        if (!unit && media::is_cartridge_name(file)) {
            stage_cartridge(file);
            return;
        }
        if (!unit && site::is_saved_site(file)) {
            stage_site(file);
            return;
        }
        const auto image = std::make_shared<media::ImageFacts>();
        in_background(
            Purpose::restore, "Checking " + name_of(file) + "…",
            [image, file](const media::Progress& progress) { *image = media::examine_image(file, progress); },
            [this, image, file, unit] { find_drive(file, *image, unit); });
    });
}

void Keeping::stage_site(const fs::path& file) {
    const auto staged = std::make_shared<std::optional<site::StagedSite>>();
    const auto install = [this, staged] {
        std::optional<fs::path> kept;
        desktop_.reopen([&] { kept = (*staged)->install(); });
        dialogs_.tell("The site is restored.", aftermath(kept, true));
    };
    in_background(
        Purpose::restore, "Checking " + name_of(file) + "…",
        [staged, file, site = desktop_.site()](const media::Progress& progress) {
            staged->emplace(file, site, progress);
        },
        [this, file, install] {
            dialogs_.confirm("Restore the whole site from " + name_of(file) + '?',
                             QString("The present settings and packs are replaced, and kept in a folder of their "
                                     "own.\n\n") +
                                 close_down_warning,
                             "Close Down and &Restore", [this, install] { attempt(Purpose::restore, install); });
        });
}

void Keeping::find_drive(const fs::path& file, const media::ImageFacts& image, std::optional<UnitAddress> unit) {
    std::vector<DriveFacts> drives = survey_drives(desktop_);
    // Two volumes with one serial cannot be mounted together, so a copy goes where its original is.
    std::ranges::stable_partition(drives, [unit](const DriveFacts& each) { return each.unit == unit; });
    const auto original = std::ranges::find_if(drives, std::bind_front(is_copy_of, image));
    if (original != drives.end() || unit) {
        stage_pack(file, image, original != drives.end() ? *original : survey_drive(desktop_, *unit));
        return;
    }
    std::erase_if(drives, [&image](const DriveFacts& each) { return *each.geometry != *image.geometry; });
    std::ranges::stable_partition(drives, [](const DriveFacts& each) { return each.file.empty(); });
    QStringList items;
    for (const DriveFacts& drive : drives) {
        items << QString::fromStdString(drive.unit.text() + ": " +
                                        (drive.file.empty() ? "empty" : "in place of " + drive.pack_title()));
    }
    const QString question =
        "Which " + QString::fromUtf8(image.geometry->name) + " drive should have " + image_title(image) + '?';
    dialogs_.choose("Restore Pack", question, items, [this, file, image, drives](int row) {
        attempt(Purpose::restore, [&] { stage_pack(file, image, drives.at(static_cast<std::size_t>(row))); });
    });
}

void Keeping::stage_pack(const fs::path& file, const media::ImageFacts& image, const DriveFacts& drive) {
    site::require_fit_for_drive(file, image, drive.unit);
    const fs::path target = restore_target(desktop_.site(), image, drive);
    const auto staged = std::make_shared<std::optional<media::StagedPack>>();
    const QString where = image_title(image) + " on " + QString::fromStdString(drive.unit.text());
    const auto install = [this, staged, drive, target, where] {
        const auto kept = exchange_pack(desktop_, drive, **staged, target);
        dialogs_.tell("Restored " + where + '.', aftermath(kept, drive.in_use));
    };
    in_background(
        Purpose::restore, "Copying " + name_of(file) + "…",
        [staged, file, target, unit = drive.unit](const media::Progress& progress) {
            const media::ImageFacts& copied = staged->emplace(file, target, progress).facts();
            site::require_fit_for_drive(file, copied, unit);
            site::require_fit_to_replace(file, copied, target);
        },
        [this, file, drive, target, where, install] {
            dialogs_.confirm("Restore " + where + " from " + name_of(file) + '?', consequences(drive, target),
                             drive.in_use ? "Close Down and &Restore" : "&Restore",
                             [this, install] { attempt(Purpose::restore, install); });
        });
}

} // namespace glasshouse::app
