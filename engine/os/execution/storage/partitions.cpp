#include "engine/os/execution/storage/partitions.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {

/// One key serves every user, since no two of their partitions are ever in storage together.
constexpr Byte foreground_key = 15;

bool overlap(Area one, Area other) {
    return one.start < other.end() && other.start < one.end();
}

} // namespace

Partitions::Partitions(s360::Storage& storage) : storage_(storage) {
    for (Byte key = foreground_key - 1; key > 0; --key) {
        keys_.push_back(key);
    }
    // Keys outlast a reset, and one left over would open this storage to a later job.
    set_keys({s360::Address(), s360::Storage::size}, 0);
}

Partition* Partitions::take(std::size_t control_blocks, std::size_t region) {
    const auto start = keys_.empty() ? std::nullopt : free_.get(control_blocks + region, Subpool::supervisor);
    if (!start) {
        return nullptr;
    }
    const Byte key = keys_.back();
    keys_.pop_back();
    return &add(*start, control_blocks, region, key);
}

Partition& Partitions::take_foreground(std::size_t control_blocks, std::size_t region) {
    return add(dynamic_area.start, control_blocks, region, foreground_key);
}

Partition& Partitions::add(s360::Address start, std::size_t control_blocks, std::size_t region, Byte key) {
    Partition& partition =
        partitions_.emplace_back(Partition{*this, {start, control_blocks}, {start + control_blocks, region}, key});
    swap_in(partition);
    std::ranges::fill(storage_.span(start, control_blocks + region), 0);
    return partition;
}

void Partitions::give_back(Partition& partition) {
    if (partition.resident) {
        vacate(partition);
    }
    if (partition.key != foreground_key) {
        keys_.push_back(partition.key);
        free_.free(partition.whole(), Subpool::supervisor);
    }
    std::erase_if(partitions_, [&partition](const Partition& each) { return &each == &partition; });
}

void Partitions::swap_in(Partition& partition) {
    if (partition.resident) {
        return;
    }
    for (Partition& other : partitions_) {
        if (other.resident && overlap(other.whole(), partition.whole())) {
            const ByteView contents = storage_.read(other.whole().start, other.whole().length);
            other.image.assign(contents.begin(), contents.end());
            vacate(other);
        }
    }
    std::ranges::copy(partition.image, storage_.span(partition.whole().start, partition.whole().length).begin());
    set_keys(partition.region, partition.key);
    partition.resident = true;
}

/// The machine has no fetch protection, so a user's partition must leave nothing behind for the next to read.
void Partitions::vacate(Partition& partition) {
    if (partition.key == foreground_key) {
        std::ranges::fill(storage_.span(partition.whole().start, partition.whole().length), 0);
    }
    set_keys(partition.region, 0);
    partition.resident = false;
}

void Partitions::set_keys(Area area, Byte key) {
    for (std::size_t offset = 0; offset < area.length; offset += s360::Storage::block_size) {
        storage_.set_key(area.start + offset, key);
    }
}

} // namespace glasshouse::os
