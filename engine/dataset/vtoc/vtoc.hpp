#pragma once

#include "engine/dataset/track_access.hpp"
#include "engine/dataset/vtoc/dscb.hpp"

#include <set>

namespace glasshouse::dataset {

/// A volume's DSCBs, held in memory and numbered from the format 4. Changes reach the pack at `write_out`.
class Vtoc {
public:
    /// Writes a format 4, a format 5 that lists nothing, and free DSCBs.
    static void format(TrackAccess& tracks, Extent extent);

    /// Throws DataError if no VTOC starts there.
    Vtoc(TrackAccess& tracks, media::RecordId start);

    Extent extent() const { return extent_; }
    std::size_t size() const { return dscbs_.size(); }
    std::size_t free_count() const { return free_.size(); }
    const Dscb& at(std::size_t slot) const { return dscbs_[slot]; }
    media::RecordId address(std::size_t slot) const { return addresses_[slot]; }
    /// The DSCB that this one chains to, if there is one and it has that format.
    std::optional<std::size_t> chained(std::size_t slot, unsigned format) const;
    /// Nothing, if the format 4 says that the list is not kept.
    std::optional<std::vector<Extent>> listed_free_space() const;

    Dscb& edit(std::size_t slot);
    /// There must be a free one.
    std::size_t take();
    void release(std::size_t slot);
    void list_free_space(std::span<const Extent> areas);
    void write_out();

private:
    void read_track(unsigned number);
    void update(std::size_t slot, const Dscb& dscb);

    TrackAccess& tracks_;
    Extent extent_;
    std::vector<Dscb> dscbs_;
    std::vector<media::RecordId> addresses_;
    std::set<std::size_t> free_;
    std::set<std::size_t> changed_;
    std::vector<std::size_t> format5s_;
};

} // namespace glasshouse::dataset
