#include "engine/dataset/records/blocker.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/track_access.hpp"

#include <fmt/core.h>

namespace glasshouse::dataset {

Blocker::Blocker(const Attributes& attributes) : attributes_(attributes) {
    if (!attributes.consistent()) {
        throw DataError(fmt::format("RECFM={}, LRECL={} and BLKSIZE={} do not agree", attributes.format.text(),
                                    attributes.record_length, attributes.block_size));
    }
}

std::size_t Blocker::size_of(ByteView record) const {
    if (attributes_.format.kind == RecordKind::fixed) {
        return attributes_.record_length;
    }
    // An empty block would be an end-of-file record.
    return std::max<std::size_t>(1, prefix_size() + std::min(record.size(), attributes_.longest_record()));
}

bool Blocker::has_room_for(ByteView record) const {
    return block_.empty() || (attributes_.format.blocked && attributes_.format.kind != RecordKind::undefined &&
                              block_.size() + size_of(record) <= attributes_.block_size);
}

void Blocker::add(ByteView record) {
    const std::size_t start = std::max(block_.size(), prefix_size());
    const std::size_t size = size_of(record);
    block_.resize(start + prefix_size());
    append(block_, record.first(std::min(record.size(), size - prefix_size())));
    block_.resize(start + size, ebcdic::blank);
    if (attributes_.format.kind == RecordKind::variable) {
        store16(block_, 0, block_.size());
        store16(block_, start, size);
    }
}

std::vector<Bytes> block_records(const Attributes& attributes, std::span<const Bytes> records) {
    Blocker blocker(attributes);
    std::vector<Bytes> blocks;
    for (const Bytes& record : records) {
        if (!blocker.has_room_for(record)) {
            blocks.emplace_back(blocker.block().begin(), blocker.block().end());
            blocker.clear();
        }
        blocker.add(record);
    }
    if (!blocker.block().empty()) {
        blocks.emplace_back(blocker.block().begin(), blocker.block().end());
    }
    return blocks;
}

} // namespace glasshouse::dataset
