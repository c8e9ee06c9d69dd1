#pragma once

#include "engine/os/execution/region.hpp"
#include "engine/s360/storage.hpp"

#include <list>

namespace glasshouse::os {

class Partitions;

/// A job step's share of main storage: control blocks that it may only read, and then its region.
struct Partition {
    Partitions& all;
    Area control_blocks;
    Area region;
    Byte key = 0;
    bool resident = false;
    /// Its contents while it is swapped out.
    Bytes image{};

    Area whole() const { return {control_blocks.start, control_blocks.length + region.length}; }
};

/// Shares out the dynamic area. Jobs wait for room beside each other. Time-sharing users never wait: their partitions
/// all begin at the bottom, and whatever lies in the way of the one that is wanted is swapped out.
class Partitions {
public:
    /// Below it are the stub and the buffers of the lines and unit record machines, which take 53K at most.
    static constexpr Area dynamic_area{s360::Address{0xF000}, s360::Storage::size - 0xF000};

    explicit Partitions(s360::Storage& storage);

    /// Lengths are multiples of 2K. Null, while other jobs hold too much.
    Partition* take(std::size_t control_blocks, std::size_t region);
    Partition& take_foreground(std::size_t control_blocks, std::size_t region);
    void give_back(Partition& partition);
    void swap_in(Partition& partition);

private:
    Partition& add(s360::Address start, std::size_t control_blocks, std::size_t region, Byte key);
    void vacate(Partition& partition);
    void set_keys(Area area, Byte key);

    s360::Storage& storage_;
    Region free_{dynamic_area};
    std::vector<Byte> keys_;
    std::list<Partition> partitions_;
};

} // namespace glasshouse::os
