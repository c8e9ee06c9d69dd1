#pragma once

#include "engine/dataset/data_set.hpp"
#include "engine/dataset/track_access.hpp"

#include <map>

namespace glasshouse::dataset {

class Vtoc;
class FreeSpace;

enum class AllocateResult { allocated, duplicate_name, no_space, vtoc_full, directory_too_large };

enum class GrowResult { grown, no_secondary, volume_full, too_many_extents };

/// A labelled pack and its VTOC, which is indexed in memory: OS/360's DADSM. Each call leaves the pack sound, and
/// one that fails changes nothing. Calls that take a name throw Error if there is no such data set, unless they say
/// otherwise; those that change anything throw DataError on a read-only pack.
class Volume {
public:
    /// Writes a label, and an empty VTOC from track 1. Throws InputError for a bad serial or size.
    static void initialize(TrackAccess& tracks, std::string_view serial, unsigned vtoc_tracks);

    /// Throws DataError if there is no label or no readable VTOC.
    explicit Volume(TrackAccess& tracks);
    ~Volume();
    Volume(const Volume&) = delete;
    Volume& operator=(const Volume&) = delete;

    const std::string& serial() const { return serial_; }
    const media::Geometry& geometry() const { return tracks_.geometry(); }
    TrackAccess& tracks() { return tracks_; }
    Extent vtoc_extent() const;
    unsigned free_tracks() const;
    std::vector<Extent> free_extents() const;
    std::size_t free_dscbs() const;

    /// Null if there is none. The pointer is good until the data set is scratched or renamed.
    const DataSet* find(std::string_view name) const;
    const DataSet& get(std::string_view name) const;
    /// Those whose names start with `prefix`, by name.
    std::vector<const DataSet*> list(std::string_view prefix = {}) const;

    /// The new data set reads as empty; a partitioned one gets its directory. Throws InputError for a bad name.
    /// Here and in `grow`, the request fails if it would leave fewer than `keep_free` tracks.
    AllocateResult allocate(std::string_view name, const Attributes& attributes, const Space& space, OrdinalDate today,
                            unsigned keep_free = 0);
    /// Adds secondary quantities until the data set has at least `tracks`.
    GrowResult grow(std::string_view name, unsigned tracks, unsigned keep_free = 0);
    GrowResult could_grow(std::string_view name, unsigned tracks, unsigned keep_free = 0) const;
    /// Gives back the tracks after the last one used, keeping at least one.
    void release_unused(std::string_view name);
    /// False if there is no such data set.
    bool scratch(std::string_view name);
    /// False if there is no such data set, or the new name is taken.
    bool rename(std::string_view name, std::string_view new_name);
    void set_expiry(std::string_view name, OrdinalDate expires);

    // For access methods.

    void set_attributes(std::string_view name, const Attributes& attributes);
    void set_last_used(std::string_view name, Ttr last_used, std::size_t track_balance);
    void set_directory_bytes(std::string_view name, std::size_t used_in_last_block);
    /// Makes readers that are open on the data set fail, rather than read what has moved under them.
    void restamp(std::string_view name);
    media::TrackAddress address_of(const DataSet& data_set, unsigned relative_track) const;
    /// Throws DataError if the track is damaged or outside the data set.
    media::TrackRef read_track(const DataSet& data_set, unsigned relative_track);
    void write_track(const DataSet& data_set, unsigned relative_track, media::Track track);

private:
    struct Entry {
        DataSet data_set;
        std::size_t format1 = 0;
        std::optional<std::size_t> format3;
    };

    void index(std::size_t format1);
    Entry& changing(std::string_view name);
    void require_writable() const;
    GrowResult plan_growth(const DataSet& data_set, unsigned tracks, unsigned keep_free,
                           std::vector<Extent>& extents) const;
    void set_extents(Entry& entry, std::vector<Extent> extents);

    TrackAccess& tracks_;
    std::string serial_;
    std::unique_ptr<Vtoc> vtoc_;
    std::unique_ptr<FreeSpace> free_;
    std::map<std::string, Entry, std::less<>> entries_;
    std::uint64_t last_stamp_ = 0;
};

} // namespace glasshouse::dataset
