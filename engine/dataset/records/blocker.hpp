#pragma once

#include "engine/dataset/data_set.hpp"

namespace glasshouse::dataset {

/// Gathers records into one block. A fixed-length record is filled with blanks; any record that is too long is cut.
class Blocker {
public:
    /// Throws DataError unless the attributes are consistent.
    explicit Blocker(const Attributes& attributes);

    bool has_room_for(ByteView record) const;
    /// What a record adds to a block, and what a block takes besides its records.
    std::size_t size_of(ByteView record) const;
    std::size_t prefix_size() const { return attributes_.format.kind == RecordKind::variable ? 4 : 0; }
    void add(ByteView record);

    /// Empty until a record is added.
    ByteView block() const { return block_; }
    void clear() { block_.clear(); }

private:
    Attributes attributes_;
    Bytes block_;
};

std::vector<Bytes> block_records(const Attributes& attributes, std::span<const Bytes> records);

} // namespace glasshouse::dataset
