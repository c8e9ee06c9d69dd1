#include "engine/os/access/blocks.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::os {

using dataset::RecordKind;

std::optional<std::vector<RecordPlace>> records_in(ByteView block, const dataset::Attributes& attributes) {
    std::vector<RecordPlace> places;
    if (attributes.format.kind != RecordKind::variable) {
        const bool fixed = attributes.format.kind == RecordKind::fixed && attributes.record_length != 0;
        const std::size_t length = fixed ? attributes.record_length : block.size();
        for (std::size_t at = 0; at < block.size(); at += length) {
            places.push_back({at, length});
        }
        return places.size() * length == block.size() ? std::optional(std::move(places)) : std::nullopt;
    }
    if (block.size() < 4 || load16(block, 0) < 4 || load16(block, 0) > block.size()) {
        return std::nullopt;
    }
    const std::size_t end = load16(block, 0);
    for (std::size_t at = 4; at < end; at += places.back().length) {
        if (end - at < 4 || load16(block, at) < 4 || load16(block, at) > end - at) {
            return std::nullopt;
        }
        const bool spanned = attributes.format.standard_or_spanned;
        places.push_back({at, load16(block, at), spanned ? static_cast<Segment>(block[at + 2] & 3U) : Segment::whole});
    }
    return places;
}

bool can_be_blocked(const dataset::Attributes& attributes) {
    const bool spanned = attributes.format.kind == RecordKind::variable && attributes.format.standard_or_spanned;
    return spanned ? attributes.block_size > 8 : attributes.consistent();
}

void BlockBuilder::add(ByteView record) {
    const std::size_t size = attributes_.block_size;
    if (attributes_.format.kind != RecordKind::variable) {
        append(block_, record);
        if (attributes_.format.kind == RecordKind::undefined || block_.size() + record.size() > size) {
            end_block();
        }
        return;
    }
    const bool spanned = attributes_.format.standard_or_spanned;
    if (block_.size() + 4 + (spanned ? 1 : record.size()) > size) {
        end_block();
    }
    bool begun = false;
    for (std::size_t room = 0;
         spanned && (room = size - std::max<std::size_t>(block_.size(), 4) - 4) < record.size();) {
        add_segment(record.first(room), std::exchange(begun, true) ? Segment::middle : Segment::first);
        record = record.subspan(room);
        end_block();
    }
    add_segment(record, begun ? Segment::last : Segment::whole);
    if (!attributes_.format.blocked) {
        end_block();
    }
}

void BlockBuilder::add_segment(ByteView data, Segment segment) {
    const std::size_t at = std::max<std::size_t>(block_.size(), 4);
    block_.resize(at + 4);
    store16(block_, at, data.size() + 4);
    block_[at + 2] = static_cast<Byte>(segment);
    append(block_, data);
    store16(block_, 0, block_.size());
}

void BlockBuilder::end_block() {
    if (!block_.empty()) {
        write_(std::exchange(block_, {}));
    }
}

} // namespace glasshouse::os
