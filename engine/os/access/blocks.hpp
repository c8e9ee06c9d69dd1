#pragma once

// Records in blocks, in every format.

#include "engine/dataset/data_set.hpp"

#include <functional>

namespace glasshouse::os {

/// The third byte of a descriptor word.
enum class Segment : Byte { whole, first, last, middle };

struct RecordPlace {
    std::size_t offset = 0; ///< of its descriptor word, if it has one
    std::size_t length = 0;
    Segment segment = Segment::whole;
};

/// Nothing, if the block does not suit the format.
std::optional<std::vector<RecordPlace>> records_in(ByteView block, const dataset::Attributes& attributes);

/// Whether blocks can be made with these. Unlike Attributes::consistent, it allows for spanning.
bool can_be_blocked(const dataset::Attributes& attributes);

/// Gathers records, which come without descriptor words, and hands on each block as it fills.
class BlockBuilder {
public:
    BlockBuilder(const dataset::Attributes& attributes, std::function<void(ByteView)> write)
        : attributes_(attributes), write_(std::move(write)) {}

    /// A record that is not spanned must fit in a block.
    void add(ByteView record);
    void end_block();

private:
    void add_segment(ByteView data, Segment segment);

    dataset::Attributes attributes_;
    std::function<void(ByteView)> write_;
    Bytes block_;
};

} // namespace glasshouse::os
