// The pack view's queries and orders.

#include "engine/core/overloaded.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/library.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/media/ckd_file.hpp"
#include "engine/os/jobs/queue/spool.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/site/disks/disk_drives.hpp"
#include "engine/site/disks/drive_settings.hpp"
#include "engine/site/disks/pack_queries.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

namespace {

/// The change on the drive stands even if site.toml cannot be made to say so.
view::DiskOutcome remembered(UnitAddress unit, const std::string& done, const std::function<void()>& remember) {
    try {
        remember();
        return {unit, done + '.'};
    } catch (const Error& fault) {
        return {unit, fmt::format("{}, but only until the site is closed: {}", done, fault.what()), true};
    }
}

std::string pack_title(const std::string& serial) {
    return serial.empty() ? "The unlabelled pack" : serial;
}

bool name_is_taken(dataset::Volume& volume, const dataset::QualifiedName& name) {
    const dataset::DataSet* data_set = volume.find(name.data_set);
    if (data_set == nullptr) {
        return false;
    }
    if (data_set->attributes.organization == dataset::Organization::partitioned) {
        return !name.member.empty() && dataset::Library(volume, name.data_set).find(name.member).has_value();
    }
    return name.member.empty();
}

} // namespace

void DiskDrives::apply(const view::DiskCommand& command) {
    const auto respond = [this](const auto& each) -> view::DiskEvent {
        if constexpr (requires(media::Pack& pack) { answer(each, pack); }) {
            const auto found = packs_.find(each.unit);
            // A query may cross with an unmount, which is no fault of the user's.
            return found != packs_.end() ? view::DiskEvent(answer(each, *found->second))
                                         : view::PackContents{each.unit};
        } else {
            return carry_out(each);
        }
    };
    try {
        floor_.events.emplace_back(std::visit(
            Overloaded{[this](const view::ReadShelf& query) -> view::DiskEvent { return shelf(query.unit); }, respond},
            command));
    } catch (const Error& fault) {
        const UnitAddress unit = std::visit([](const auto& each) { return each.unit; }, command);
        floor_.events.emplace_back(view::DiskEvent(view::DiskOutcome{unit, fault.what(), true}));
    }
}

view::Shelf DiskDrives::shelf(UnitAddress unit) const {
    const auto would_mount = [kind = drive_kind(unit)](const std::filesystem::path& file) {
        try {
            return kind != nullptr && *media::CkdFile::open(file, media::Access::read_only).geometry == *kind;
        } catch (const Error&) {
            return false; // it is on a drive, or is no pack
        }
    };
    view::Shelf shelf{unit};
    std::error_code fault;
    for (std::filesystem::directory_iterator file(floor_.site / "packs", fault), end; !fault && file != end;
         file.increment(fault)) {
        if (file->path().extension() == ".ckd" && would_mount(file->path())) {
            shelf.files.push_back(file->path());
        }
    }
    std::ranges::sort(shelf.files);
    return shelf;
}

view::DiskEvent DiskDrives::carry_out(const view::NewPack& order) {
    const std::string serial = to_upper(order.serial);
    if (!dataset::is_volume_serial(serial)) {
        throw InputError(fmt::format("'{}' is not a volume serial: one to six letters and digits.", order.serial));
    }
    require_empty(order.unit);
    require_unique(order.unit, serial);
    const std::filesystem::path file = pack_file(floor_.site, serial);
    dataset::create_pack(file, drive_kind(order.unit)->name, serial);
    return carry_out(view::MountPack{order.unit, file});
}

view::DiskEvent DiskDrives::carry_out(const view::MountPack& order) {
    require_free_to_move(floor_, order.unit, order.file);
    mount(order.unit, order.file, true);
    return remembered(order.unit,
                      fmt::format("{} is mounted on {}", pack_title(drives_.at(order.unit).serial), order.unit.text()),
                      [&] { remember_mount(floor_, order.unit, order.file); });
}

view::DiskEvent DiskDrives::carry_out(const view::UnmountPack& order) {
    const std::string title = pack_title(serial_of(pack_on(order.unit)));
    unmount(order.unit);
    return remembered(order.unit,
                      fmt::format("{} is off drive {}{}", title, order.unit.text(),
                                  order.unit == system_drive ? ", which has the site's system pack at each start" : ""),
                      [&] { remember_unmount(floor_, order.unit); });
}

view::DiskEvent DiskDrives::carry_out(const view::ProtectPack& order) {
    media::Pack& pack = pack_on(order.unit);
    if (order.protect) {
        require_not_needed(order.unit, "write-protected");
    }
    pack.protect(order.protect);
    if (pack.read_only() != order.protect) {
        throw InputError(fmt::format("{}: the file itself is read-only.", pack.path().string()));
    }
    return remembered(order.unit,
                      fmt::format("{} on {} {}", pack_title(serial_of(pack)), order.unit.text(),
                                  order.protect ? "is write-protected" : "can be written"),
                      [&] { remember_protection(floor_, order.unit, order.protect); });
}

view::DiskEvent DiskDrives::carry_out(const view::ImportText& order) {
    const dataset::QualifiedName name = dataset::parse_qualified_name(order.name);
    const media::Deck cards = media::read_deck(order.file, media::DeckFormat::text);
    bool must_ask = false;
    bool cataloged = false;
    change_data_set(order.unit, name.data_set, [&](dataset::Volume& volume) {
        must_ask = !order.replace && name_is_taken(volume, name);
        if (!must_ask) {
            const bool fresh = volume.find(name.data_set) == nullptr;
            dataset::put_cards(volume, name, cards, order.file.string(), ordinal_date(floor_.clock.date_time()));
            cataloged = fresh && add_to_catalog(order.unit, name.data_set, volume);
        }
    });
    if (must_ask) {
        return view::ReplaceQuestion{order};
    }
    return view::DiskOutcome{order.unit,
                             fmt::format("{} holds the {} of {}{}.", to_upper(order.name),
                                         cards.size() == 1 ? "one line" : fmt::format("{} lines", cards.size()),
                                         order.file.filename().string(), cataloged ? ", and is cataloged" : "")};
}

view::DiskEvent DiskDrives::carry_out(const view::CondenseLibrary& order) {
    const std::string name = from_utf8(order.name).value_or("");
    std::string done;
    change_data_set(order.unit, name, [&](dataset::Volume& volume) {
        dataset::Library library(volume, name);
        const unsigned before = library.data_set().tracks_used();
        library.condense();
        done = fmt::format("{} is condensed from {} to {} of its {} tracks.", order.name, before,
                           library.data_set().tracks_used(), library.data_set().tracks());
    });
    return view::DiskOutcome{order.unit, done};
}

/// The change is one unit of the journal, and is on the host's disk when this returns.
void DiskDrives::change_data_set(UnitAddress unit, const std::string& name,
                                 const std::function<void(dataset::Volume&)>& change) {
    media::Pack& pack = pack_on(unit);
    os::System* system = floor_.supervisor->system();
    if (pack.read_only()) {
        throw InputError(fmt::format("{} on {} is write-protected.", pack_title(serial_of(pack)), unit.text()));
    }
    if (used_by_other_software(unit)) {
        throw InputError(fmt::format("Other software is using the pack on {}; press SYSTEM RESET first.", unit.text()));
    }
    if (name.starts_with(os::spool::prefix) || (system != nullptr && system->using_data_set(name))) {
        throw InputError(fmt::format("{} is in use by the system or a job, and cannot be changed now.", to_utf8(name)));
    }
    // The running system keeps the VTOC in memory, so the change must go through its own volume.
    if (dataset::Volume* known = system != nullptr ? system->volumes().at(unit) : nullptr) {
        change(*known);
    } else {
        dataset::PackTracks tracks(pack);
        dataset::Volume volume(tracks);
        change(volume);
    }
    if (Drive& drive = drives_.at(unit); !drive.watch || !drive.watch->writing()) {
        ++drive.changes;
    }
    floor_.supervisor->flushed();
    floor_.store.flush_now();
}

bool DiskDrives::add_to_catalog(UnitAddress unit, const std::string& name, dataset::Volume& holder) {
    const auto add_by = [&](dataset::Catalog catalog) {
        return catalog.add(name, holder) == dataset::CatalogResult::cataloged;
    };
    try {
        if (os::System* system = floor_.supervisor->system()) {
            return add_by(system->catalog());
        }
        if (unit == system_drive) {
            return add_by(dataset::Catalog(holder));
        }
        if (!packs_.contains(system_drive) || used_by_other_software(system_drive)) {
            return false;
        }
        dataset::PackTracks tracks(*packs_.at(system_drive));
        dataset::Volume volume(tracks);
        ++drives_.at(system_drive).changes;
        return add_by(dataset::Catalog(volume));
    } catch (const dataset::DataError&) {
        return false; // there is no catalog that can be written; a job can still name the volume
    }
}

} // namespace glasshouse::site
