#pragma once

#include "engine/dataset/records/block_file.hpp"

#include <set>

namespace glasshouse::conversation {

/// The blocks of the active area that no chain has. It is worked out afresh at each start.
struct BlockPool {
    explicit BlockPool(dataset::BlockFile block_file);

    dataset::BlockFile file;
    std::set<dataset::BlockNumber> free;
};

/// A chain of blocks that holds 88-byte records in no particular order, so that a change costs one block
/// however long the chain is. A record may not begin with a zero, which marks a free slot.
class SlotChain {
public:
    enum class Slot : std::size_t {};

    static constexpr std::size_t record_size = 88;
    static constexpr std::size_t slots_per_block = 10;
    static constexpr std::size_t header_size = 8;
    static constexpr std::size_t block_size = header_size + slots_per_block * record_size;

    /// Reads a chain, and takes its blocks from the pool. Throws dataset::DataError if it is damaged.
    SlotChain(BlockPool& pool, dataset::BlockNumber first);
    /// A new chain of one block, which the pool must have.
    explicit SlotChain(BlockPool& pool);

    dataset::BlockNumber first_block() const { return blocks_.front().number; }
    std::vector<Slot> used_slots() const;
    ByteView record(Slot slot) const;
    /// Reads the record's block from the pack again, which takes the drive's time.
    void fetch(Slot slot) const;
    /// How many records it could hold, with every free block of the pool.
    std::size_t capacity() const { return (blocks_.size() + pool_.free.size()) * slots_per_block; }

    // Changes reach the pack at `write`.

    /// Nothing, if there is no room.
    std::optional<Slot> add(ByteView record);
    void replace(Slot slot, ByteView record);
    void remove(Slot slot);
    /// Removes every record, and gives back every block but the first.
    void clear();
    void write();

    /// Gives back every block. Nothing else may be called afterwards.
    void release();

private:
    struct Block {
        dataset::BlockNumber number;
        Bytes bytes;
    };

    void grow();
    void adopt(Block block);
    std::span<Byte> change(Slot slot);

    BlockPool& pool_;
    std::vector<Block> blocks_;
    std::set<Slot> free_slots_;
    std::set<std::size_t> changed_blocks_;
};

} // namespace glasshouse::conversation
