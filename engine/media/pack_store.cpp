#include "engine/media/pack_store.hpp"

#include "engine/core/error.hpp"
#include "engine/media/ckd_file.hpp"
#include "engine/media/journal_file.hpp"
#include "engine/media/site_folder.hpp"

#include <fmt/core.h>
#include <mutex>
#include <utility>

namespace glasshouse::media {

namespace fs = std::filesystem;

namespace {

/// Changed tracks stay in memory until a checkpoint.
constexpr std::size_t most_unstored_tracks = 1024;

fs::path own_journal(const fs::path& file) {
    return resolved(file).string() + ".journal";
}

/// Relative for a pack inside the folder, so that a crashed site can be moved or copied.
std::string name_from(const fs::path& folder, const fs::path& file) {
    const fs::path real = resolved(file);
    if (resolved(folder / "packs" / file.filename()) == real) {
        return (fs::path("packs") / file.filename()).generic_string();
    }
    const fs::path relative = real.lexically_relative(folder);
    return (relative.empty() || *relative.begin() == ".." ? real : relative).generic_string();
}

void require_match(const fs::path& path, const CkdFile& image, const JournalChanges& changes) {
    const std::uint64_t size = image.file->size();
    const bool within = std::ranges::all_of(changes.ranges, [size](const JournalChanges::Range& range) {
        return range.offset >= ckd_header_size && range.offset + range.bytes.size() <= size;
    });
    if (!within || image.geometry->device_code != changes.pack.device_code ||
        image.cylinders != changes.pack.cylinders) {
        throw InputError(fmt::format("{}: the pack is truncated, or is not the one that the journal has changes for",
                                     path.string()));
    }
}

} // namespace

class PackStore::Work : public Flush {
public:
    struct PackTracks {
        Pack* pack; ///< for the engine's thread alone
        std::shared_ptr<HostFile> file;
        const Geometry* geometry;
        std::vector<std::pair<unsigned, TrackRef>> tracks;
    };

    void run() noexcept override {
        const std::lock_guard guard(mutex_);
        if (std::exchange(begun_, true)) {
            return;
        }
        try {
            if (!units.empty()) {
                journal->append(units);
            }
            logged = true;
            if (checkpoint) {
                store_tracks();
                journal->remove();
            }
        } catch (const std::exception& error) {
            failure = error.what();
        }
    }

    /// Waits for a run that has begun, and forbids one that has not.
    void withdraw() {
        const std::lock_guard guard(mutex_);
        begun_ = true;
    }

    std::shared_ptr<JournalFile> journal;
    Bytes units;
    CommitNumber last{};
    bool checkpoint = false;
    std::vector<PackTracks> packs;

    bool logged = false;
    std::optional<std::string> failure;

private:
    void store_tracks() {
        for (const PackTracks& pack : packs) {
            for (const auto& [number, track] : pack.tracks) {
                pack.file->write(ckd_offset(*pack.geometry, number), track->slot());
            }
            pack.file->sync();
        }
    }

    std::mutex mutex_;
    bool begun_ = false;
};

PackStore::PackStore(const fs::path& site) : PackStore(site, {}) {}

PackStore::PackStore(const fs::path& site, const fs::path& outgoing)
    : folder_(resolved(site)), lock_(lock_site(site)), journal_(std::make_shared<JournalFile>(folder_ / "journal")),
      recovered_(file_present(folder_ / "journal")) {
    replay(folder_ / "journal", outgoing);
}

std::unique_ptr<PackStore> PackStore::hold_to_replace(const fs::path& file) {
    const auto site = site_of(file);
    std::unique_ptr<PackStore> store(site ? new PackStore(*site, file) : new PackStore(Lone{}, file));
    if (file_present(own_journal(file))) {
        require_unlocked(file); // that journal's writer may still be at work
        store->replay(own_journal(file), file);
    }
    return store;
}

PackStore::PackStore(Lone /*tag*/, const fs::path& file)
    : folder_(resolved(file).parent_path()), journal_(std::make_shared<JournalFile>(own_journal(file))) {}

PackStore::~PackStore() {
    // A flush must not outlive the lock, nor keep the packs locked for the next holder.
    if (in_flight_) {
        in_flight_->withdraw();
    }
    for (const auto& pack : packs_) {
        pack->let_go();
    }
}

void PackStore::replay(const fs::path& journal, const fs::path& outgoing) {
    if (!file_present(journal)) {
        return;
    }
    const std::vector<JournalChanges> all = read_journal(journal);
    std::vector<std::pair<CkdFile, const JournalChanges*>> targets;
    bool all_applied = true;
    for (const JournalChanges& changes : all) {
        const fs::path path = journal.parent_path() / changes.pack.name;
        if (fs::path(changes.pack.name).is_absolute() && !file_present(path)) {
            warnings_.push_back(fmt::format("{}: the pack has gone, so its last changes are dropped", path.string()));
            continue;
        }
        try {
            const CkdFile image = CkdFile::open(path, Access::read_write);
            require_match(path, image, changes);
            targets.emplace_back(image, &changes);
        } catch (const InputError&) {
            if (outgoing.empty() || resolved(outgoing) != resolved(path)) {
                throw;
            }
            require_unlocked(path);
            all_applied = false;
        }
    }
    if (!targets.empty()) {
        // A killed process may have left its last units in the host's cache alone.
        HostFile(journal, HostFile::Mode::update).sync();
    }
    for (const auto& [image, changes] : targets) {
        for (const JournalChanges::Range& range : changes->ranges) {
            image.file->write(range.offset, range.bytes);
        }
        image.file->sync();
    }
    if (all_applied) {
        JournalFile(journal).remove();
    } else {
        move_file(journal, next_numbered(journal.string() + ".kept-"));
    }
}

Pack& PackStore::open(const fs::path& file, Access access) {
    if (const auto site = site_of(file);
        site && *site != folder_ && (file_present(*site / "journal") || site_restore_pending(*site))) {
        const PackStore recovering_owner(*site);
    }
    if (file_present(own_journal(file))) {
        CkdFile::open(file, Access::read_write); // refuses while that journal's writer is still at work
        replay(own_journal(file), {});
    }
    std::unique_ptr<Pack> pack(new Pack(file, access));
    pack->journal_name_ = name_from(folder_, file);
    return *packs_.emplace_back(std::move(pack));
}

void PackStore::release(Pack& pack) {
    checkpoint();
    pack.let_go();
    std::erase_if(packs_, [&pack](const auto& held) { return held.get() == &pack; });
}

CommitNumber PackStore::commit() {
    JournalUnit unit;
    for (const auto& pack : packs_) {
        if (pack->uncommitted_.empty()) {
            continue;
        }
        if (closed_) {
            throw Error(fmt::format("{}: the pack was written after it was closed", pack->path().string()));
        }
        unit.select({pack->journal_name_, pack->geometry().device_code, pack->cylinders()});
        for (const unsigned number : std::exchange(pack->uncommitted_, {})) {
            Pack::Cached& entry = pack->cache_.at(number);
            if (unit.add_changes(ckd_offset(pack->geometry(), number), *entry.committed, *entry.current)) {
                unstored_tracks_ += entry.committed == entry.stored ? 1U : 0U;
                entry.committed = entry.current;
            } else {
                entry.current = entry.committed;
            }
        }
    }
    if (!unit.empty()) {
        unit.append_to(unflushed_);
        committed_ = CommitNumber{static_cast<std::uint64_t>(committed_) + 1};
    }
    return committed_;
}

std::shared_ptr<Flush> PackStore::take_flush() {
    if (!flush_wanted()) {
        return nullptr;
    }
    return take_work(journal_size_ + unflushed_.size() >= checkpoint_size_ || unstored_tracks_ >= most_unstored_tracks);
}

std::shared_ptr<PackStore::Work> PackStore::take_work(bool with_checkpoint) {
    in_flight_ = std::make_shared<Work>();
    in_flight_->journal = journal_;
    in_flight_->units = std::exchange(unflushed_, {});
    in_flight_->last = committed_;
    in_flight_->checkpoint = with_checkpoint;
    if (!with_checkpoint) {
        return in_flight_;
    }
    for (const auto& pack : packs_) {
        Work::PackTracks changed{pack.get(), pack->file_, pack->geometry_, {}};
        for (const auto& [number, entry] : pack->cache_) {
            if (entry.committed != entry.stored) {
                changed.tracks.emplace_back(number, entry.committed);
                pack->keep_for_snapshots(number, entry.stored);
            }
        }
        if (!changed.tracks.empty()) {
            in_flight_->packs.push_back(std::move(changed));
        }
    }
    return in_flight_;
}

void PackStore::finish_flush() {
    const std::shared_ptr<Work> work = std::exchange(in_flight_, nullptr);
    if (!work) {
        return;
    }
    work->run();
    if (work->logged) {
        durable_ = work->last;
        journal_size_ += work->units.size();
    } else {
        unflushed_.insert(unflushed_.begin(), work->units.begin(), work->units.end());
    }
    if (work->failure) {
        throw Error(*work->failure);
    }
    if (!work->checkpoint) {
        return;
    }
    journal_size_ = 0;
    unstored_tracks_ = 0;
    for (const Work::PackTracks& changed : work->packs) {
        for (const auto& [number, track] : changed.tracks) {
            changed.pack->cache_.at(number).stored = track;
        }
    }
}

void PackStore::flush_now() {
    finish_flush();
    commit();
    take_flush();
    finish_flush();
}

void PackStore::checkpoint() {
    finish_flush();
    commit();
    if (journal_size_ + unflushed_.size() > 0) {
        take_work(true);
        finish_flush();
    }
}

void PackStore::close() {
    checkpoint();
    closed_ = true;
    for (const auto& pack : packs_) {
        pack->let_go();
    }
    lock_.reset();
}

void recover_pack(const fs::path& file) {
    const auto site = file.extension() == ".ckd" ? site_of(file) : std::nullopt;
    if (file_present(own_journal(file)) || (site && (file_present(*site / "journal") || site_restore_pending(*site)))) {
        LonePack(file, Access::read_only).close();
    }
}

LonePack::LonePack(const fs::path& file, Access access) {
    const auto site = site_of(file);
    const bool in_site = site && (file_present(file) || site_restore_pending(*site));
    store_.reset(in_site ? new PackStore(*site) : new PackStore(PackStore::Lone{}, file));
    pack_ = &store_->open(file, access);
}

} // namespace glasshouse::media
