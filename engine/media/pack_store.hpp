#pragma once

#include "engine/media/pack.hpp"

#include <string>

namespace glasshouse::media {

class JournalFile;

/// Counts the units that have been closed since the store was opened.
enum class CommitNumber : std::uint64_t {};

/// Disk work that needs nothing from the engine, and so may be done on any thread.
class Flush {
public:
    virtual ~Flush() = default;
    /// Blocks until the work is done. A failure is kept for `PackStore::finish_flush`. A second call only waits.
    virtual void run() noexcept = 0;
};

/// A site's packs, its lock and its redo journal. Every call belongs on the engine's thread.
/// Destroying it without `close` is a crash: flushed units survive whole, and the others vanish whole.
class PackStore {
public:
    /// Takes SITE/lock and replays SITE/journal. Throws InputError, with no pack or journal changed, if another
    /// process holds the site or a pack that the journal needs is unusable.
    explicit PackStore(const std::filesystem::path& site);
    ~PackStore();
    PackStore(const PackStore&) = delete;
    PackStore& operator=(const PackStore&) = delete;

    /// Holds the site, if any, of a pack file that is about to be replaced, and leaves no journal with changes for it.
    /// If the file is too damaged to take them, the journal is set aside and not deleted.
    static std::unique_ptr<PackStore> hold_to_replace(const std::filesystem::path& file);

    /// Whether there was a journal to replay: the last holder wrote something and did not close.
    bool recovered() const { return recovered_; }
    /// For the user: packs outside the site that had changes in the journal, and have since gone.
    const std::vector<std::string>& warnings() const { return warnings_; }

    /// Opens a CKD file, inside the site or not. The pack lasts until `release` or the end of the store.
    /// Throws InputError, naming file and cause, if it is missing, truncated, foreign, or already in use.
    Pack& open(const std::filesystem::path& file, Access access = Access::read_write);
    /// Unmounting: does a `checkpoint` and lets go of the file.
    void release(Pack& pack);

    /// Closes a unit over all packs. If nothing changed, it returns the last unit's number.
    CommitNumber commit();
    /// Every unit up to this one would survive a power cut.
    CommitNumber durable() const { return durable_; }
    /// Whether `take_flush` has something to give.
    bool flush_wanted() const { return !in_flight_ && durable_ < committed_; }

    /// The work that makes every committed unit durable. Null if there is none, or while another flush is out.
    std::shared_ptr<Flush> take_flush();
    /// Call it once the flush has run; it waits if need be, and does nothing if none is out.
    /// Throws Error if the flush failed. `durable` then covers only what reached the journal; the next flush retries.
    void finish_flush();
    /// Commits, and flushes on this thread.
    void flush_now();
    /// Commits, brings the CKD files up to date and empties the journal, on this thread.
    void checkpoint();
    /// The orderly end: a checkpoint, after which there is no journal and no lock. Packs can still be read.
    /// It is safe while a flush is out. If it throws, the store is still open and the journal is kept.
    void close();

    /// A flush includes a checkpoint once the journal is this long.
    void set_checkpoint_size(std::size_t bytes) { checkpoint_size_ = bytes; }

private:
    friend class LonePack;
    class Work;
    struct Lone {};

    PackStore(Lone tag, const std::filesystem::path& file);
    PackStore(const std::filesystem::path& site, const std::filesystem::path& outgoing);
    void replay(const std::filesystem::path& journal, const std::filesystem::path& outgoing);
    std::shared_ptr<Work> take_work(bool with_checkpoint);

    std::filesystem::path folder_;
    std::unique_ptr<HostFile> lock_;
    std::shared_ptr<JournalFile> journal_;
    std::vector<std::unique_ptr<Pack>> packs_;
    Bytes unflushed_;
    std::shared_ptr<Work> in_flight_;
    CommitNumber committed_{};
    CommitNumber durable_{};
    std::size_t journal_size_ = 0;
    std::size_t unstored_tracks_ = 0;
    std::size_t checkpoint_size_ = 4U << 20U;
    bool recovered_ = false;
    bool closed_ = false;
    std::vector<std::string> warnings_;
};

/// Replays any journal that a crash has left for a pack, so that its file stands alone. Throws InputError if it cannot.
void recover_pack(const std::filesystem::path& file);

/// One pack file, for the `pack` commands. If it lies in a site's packs folder, the site is locked and its journal
/// replayed first. Changes reach the file all together at `close`, or not at all.
class LonePack {
public:
    LonePack(const std::filesystem::path& file, Access access);

    Pack& pack() { return *pack_; }
    void close() { store_->close(); }

private:
    std::unique_ptr<PackStore> store_;
    Pack* pack_;
};

} // namespace glasshouse::media
