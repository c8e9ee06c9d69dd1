#pragma once

#include "engine/media/track.hpp"

#include <deque>
#include <filesystem>
#include <map>

namespace glasshouse::media {

class HostFile;
class PackSnapshot;

enum class Access { read_only, read_write };

/// A disk pack. One that lives in a Hercules CKD file is opened through PackStore, which alone writes the file.
class Pack {
public:
    /// A pack in memory, with every track empty and no label. Fill it and `save_as` to make a new file fast.
    explicit Pack(const Geometry& geometry, unsigned cylinders = Geometry::primary_cylinders);
    Pack(const Pack&) = delete;
    Pack& operator=(const Pack&) = delete;

    /// Makes the file of an empty pack; see `save_as`.
    static void create(const std::filesystem::path& file, const Geometry& geometry,
                       unsigned cylinders = Geometry::primary_cylinders);
    /// Writes a new CKD file, which appears whole or not at all. Throws InputError if the file exists.
    void save_as(const std::filesystem::path& file);

    const Geometry& geometry() const { return *geometry_; }
    unsigned cylinders() const { return cylinders_; }
    bool contains(TrackAddress address) const;
    bool read_only() const { return protected_ || access_ == Access::read_only; }
    /// Makes it read-only for the time being.
    void protect(bool on) { protected_ = on; }
    /// Empty for a pack in memory.
    const std::filesystem::path& path() const { return path_; }

    /// Throws Error for an address off the pack, or if the host cannot read the file.
    TrackRef read(TrackAddress address);
    /// Seen by `read` at once, and part of the journal's next unit. Throws Error if the pack is read-only.
    void write(TrackAddress address, Track track);
    /// The pack as of the last commit, until the store lets go of it. It must have a file; nothing is read now.
    std::shared_ptr<PackSnapshot> snapshot();

private:
    friend class PackStore;

    struct Cached {
        TrackRef current;
        TrackRef committed; ///< as the journal has it
        TrackRef stored;    ///< as the file has it
    };

    Pack(const std::filesystem::path& file, Access access);
    Cached& cached(TrackAddress address);
    Track load(unsigned number) const;
    void forget_old_tracks();
    void keep_for_snapshots(unsigned number, const TrackRef& track);
    void let_go();

    const Geometry* geometry_ = nullptr;
    unsigned cylinders_ = 0;
    Access access_ = Access::read_write;
    bool protected_ = false;
    std::filesystem::path path_;
    std::string journal_name_;
    std::shared_ptr<HostFile> file_;
    std::map<unsigned, Cached> cache_;
    std::deque<unsigned> load_order_;
    std::vector<unsigned> uncommitted_;
    std::vector<std::weak_ptr<PackSnapshot>> snapshots_;
};

} // namespace glasshouse::media
