// Saving, and what it shares with restoring.

#include "app/desktop/keeping/keeping.hpp"

#include "app/desktop/desktop.hpp"
#include "app/desktop/keeping/background_work.hpp"
#include "app/desktop/keeping/pack_exchange.hpp"
#include "engine/media/site_folder.hpp"
#include "engine/site/disks/disk_drives.hpp"
#include "engine/site/keeping/site_snapshot.hpp"
#include "engine/site/room.hpp"

#include <QCoreApplication>
#include <QEvent>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::app {

namespace fs = std::filesystem;

namespace {

DriveFacts loaded_drive(Desktop& desktop, UnitAddress unit) {
    DriveFacts drive = survey_drive(desktop, unit);
    if (drive.file.empty()) {
        throw InputError(fmt::format("There is no pack on {}.", unit.text()));
    }
    return drive;
}

} // namespace

Keeping::Keeping(Desktop& desktop) : desktop_(desktop), dialogs_(desktop.window()) {
    desktop.window().installEventFilter(this);
    connect(QCoreApplication::instance(), &QCoreApplication::aboutToQuit, this, &Keeping::finish);
}

Keeping::~Keeping() {
    finish();
}

void Keeping::choose_pack_to_save() {
    attempt(Purpose::save, [this] {
        QStringList items;
        std::vector<UnitAddress> units;
        for (const DriveFacts& drive : survey_drives(desktop_)) {
            if (!drive.file.empty()) {
                items << QString::fromStdString(
                    fmt::format("{} ({}): {}", drive.unit.text(), drive.geometry->name, drive.pack_title()));
                units.push_back(drive.unit);
            }
        }
        if (units.empty()) {
            throw InputError("No drive has a pack.");
        }
        dialogs_.choose("Save Pack", "Which pack do you want to save?", items,
                        [this, units](int row) { save_pack(units.at(static_cast<std::size_t>(row))); });
    });
}

void Keeping::save_pack(UnitAddress unit) {
    attempt(Purpose::save, [this, unit] {
        dialogs_.choose_file_to_write("Save Pack", KeepingDialogs::text_of(loaded_drive(desktop_, unit).file.stem()),
                                      "Saved packs", "ckd.zst",
                                      [this, unit](const fs::path& file) { save_pack_as(unit, file); });
    });
}

void Keeping::save_pack_as(UnitAddress unit, const fs::path& file) {
    attempt(Purpose::save, [&] {
        const QString title = QString::fromStdString(loaded_drive(desktop_, unit).pack_title());
        std::shared_ptr<media::PackSnapshot> pack;
        desktop_.with_room([&](site::Room& room) { pack = room.disks().packs().at(unit)->snapshot(); });
        in_background(
            Purpose::save, "Saving " + title + "…",
            [pack, file](const media::Progress& progress) { media::save_pack(*pack, file, progress); },
            [this, title, file] { announce_saved(title, file); });
    });
}

void Keeping::save_site() {
    dialogs_.choose_file_to_write("Save Site", KeepingDialogs::text_of(media::resolved(desktop_.site()).filename()),
                                  "Saved sites", "site.tar.zst", [this](const fs::path& file) { save_site_as(file); });
}

void Keeping::save_site_as(const fs::path& file) {
    attempt(Purpose::save, [&] {
        std::shared_ptr<site::SiteSnapshot> whole;
        QString title = "the site";
        desktop_.with_room([&](site::Room& room) {
            whole = std::make_shared<site::SiteSnapshot>(desktop_.site(), room.open_packs());
        });
        if (!whole->left_out().empty()) {
            title += ", without the packs from outside its folder,";
        }
        in_background(
            Purpose::save, "Saving the site…",
            [whole, file](const media::Progress& progress) { whole->save(file, progress); },
            [this, title, file] { announce_saved(title, file); });
    });
}

void Keeping::announce_saved(const QString& what, const fs::path& file) {
    desktop_.window().show_event(view::Notice{fmt::format("Saved {} as {}", what.toStdString(), file.string())});
}

bool Keeping::finish() {
    dialogs_.dismiss();
    if (work_ && purpose_ == Purpose::save) {
        return end_work();
    }
    work_.reset();
    after_work_ = {};
    return true;
}

bool Keeping::eventFilter(QObject* watched, QEvent* event) {
    // The window stays, so that nobody leaves in the belief that they have a copy.
    if (event->type() == QEvent::Close && !finish()) {
        event->ignore();
        return true;
    }
    return QObject::eventFilter(watched, event);
}

bool Keeping::attempt(Purpose purpose, const Step& step) {
    try {
        step();
    } catch (const media::Cancelled&) {
        desktop_.window().show_event(view::Notice{"Cancelled; nothing has changed."});
    } catch (const std::exception& fault) {
        dialogs_.complain(purpose == Purpose::save ? "Could not save." : "Could not restore.",
                          QString::fromUtf8(fault.what()));
        return false;
    }
    return true;
}

void Keeping::in_background(Purpose purpose, const QString& caption, std::function<void(const media::Progress&)> work,
                            Step then) {
    if (busy()) {
        throw Error("Another save or restore is under way. Try again when it has ended.");
    }
    purpose_ = purpose;
    after_work_ = std::move(then);
    work_ = std::make_unique<BackgroundWork>(desktop_.window(), caption, std::move(work), [this] { end_work(); });
}

bool Keeping::end_work() {
    return attempt(purpose_, [this] {
        const Step then = std::exchange(after_work_, {});
        std::exchange(work_, nullptr)->wait();
        then();
    });
}

} // namespace glasshouse::app
