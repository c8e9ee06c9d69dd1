#pragma once

#include "engine/dataset/data_set.hpp"

namespace glasshouse::dataset {

/// The tracks of a volume that nothing owns.
class FreeSpace {
public:
    explicit FreeSpace(Extent all) : areas_{all} {}

    /// In order, and never adjacent.
    const std::vector<Extent>& areas() const { return areas_; }
    unsigned tracks() const;

    /// Any part that is not free is passed over.
    void take(Extent extent);
    void give(Extent extent);
    /// The first area that is large enough, or else the largest few; nothing, if they are not enough.
    /// Each piece starts at a multiple of `boundary`.
    std::optional<std::vector<Extent>> find(unsigned tracks, unsigned boundary, std::size_t most_pieces) const;

private:
    std::vector<Extent> areas_;
};

} // namespace glasshouse::dataset
