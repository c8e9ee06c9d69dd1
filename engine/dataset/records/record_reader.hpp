#pragma once

#include "engine/dataset/volume.hpp"

namespace glasshouse::dataset {

/// Where a reader is: a block, and the number of its records already read. The default is a data set's start.
struct RecordPosition {
    Ttr block{0, 1};
    unsigned record = 0;

    auto operator<=>(const RecordPosition&) const = default;
};

/// Reads a sequential data set, or a member, up to its end-of-file record. It throws DataError for a block that
/// does not suit the format, and if the data set is scratched, rewritten or condensed while it is open.
class RecordReader {
public:
    /// Fields that `overrides` gives take the place of the label's.
    RecordReader(Volume& volume, std::string_view name, RecordPosition start = {}, const Attributes& overrides = {});

    const Attributes& attributes() const { return attributes_; }
    /// The next record's data, with no descriptor word. The view is good until the next call.
    std::optional<ByteView> next();
    /// A reader that starts here goes on with the record that `next` would give.
    RecordPosition position() const { return position_; }
    /// All that is left.
    std::vector<Bytes> read_all();

private:
    bool load_block();
    ByteView take_record();

    Volume* volume_;
    std::string name_;
    std::uint64_t stamp_;
    Attributes attributes_;
    RecordPosition position_;
    media::TrackRef track_;
    unsigned track_number_ = 0;
    bool in_block_ = false;
    ByteView rest_;
};

} // namespace glasshouse::dataset
