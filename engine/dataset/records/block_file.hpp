#pragma once

#include "engine/dataset/volume.hpp"

namespace glasshouse::dataset {

/// Counts from 0.
enum class BlockNumber : std::uint32_t {};

/// A direct data set of fixed-length blocks that are read and updated in place, as with BDAM.
class BlockFile {
public:
    /// Allocates it and formats every track with blocks of zeros. Throws InputError if no track holds such a block.
    static AllocateResult create(Volume& volume, std::string_view name, unsigned block_size, unsigned tracks,
                                 OrdinalDate today);

    /// Throws DataError unless the data set exists and is of this kind.
    BlockFile(Volume& volume, std::string_view name);

    std::size_t block_size() const { return block_size_; }
    std::uint32_t blocks_per_track() const { return blocks_per_track_; }
    std::uint32_t block_count() const { return block_count_; }

    /// These throw DataError for a number past the end, or a track that is not as it was formatted.
    Bytes read(BlockNumber number) const;
    /// The blocks of one track in a single visit, from block `track * blocks_per_track()`.
    std::vector<Bytes> read_track(unsigned track) const;
    /// Short data is filled with zeros; data that is too long throws Error.
    void write(BlockNumber number, ByteView data);

private:
    media::TrackRef formatted_track(unsigned track) const;

    Volume* volume_;
    std::string name_;
    std::size_t block_size_ = 0;
    std::uint32_t blocks_per_track_ = 0;
    std::uint32_t block_count_ = 0;
};

} // namespace glasshouse::dataset
