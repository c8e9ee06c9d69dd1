#pragma once

#include "engine/conversation/directory_entry.hpp"
#include "engine/conversation/slot_chain.hpp"

#include <map>

namespace glasshouse::conversation {

/// What the active area's index says of a file.
struct Heading {
    std::string owner;
    std::string name; ///< empty for the copy of an OS data set
    DirectoryEntry entry;
    bool changed = false;     ///< since it was copied or saved
    bool kept = false;        ///< its session has ended, and the library had no room for it
    std::uint32_t serial = 0; ///< greater for a file made later

    bool operator==(const Heading&) const = default;
};

/// The lines that a user is working on. Every change is written to the pack before the call returns, and one that
/// finds no room changes nothing. IHKAFI.
class ActiveFile {
public:
    const Heading& heading() const { return heading_; }
    const DirectoryEntry& entry() const { return heading_.entry; }
    void set_heading(const Heading& heading);

    bool empty() const { return slots_.empty(); }
    std::size_t size() const { return slots_.size(); }
    bool contains(LineNumber number) const { return slots_.contains(number); }
    Lines lines(LineRange range = {}) const;
    /// The first line in the range.
    std::optional<NumberedLine> first_in(LineRange range) const;
    std::optional<NumberedLine> after(LineNumber number) const;
    std::optional<NumberedLine> before(LineNumber number) const;
    std::optional<LineNumber> last_number() const;
    /// Has the drive read a line that exists. Long work that writes nothing paces itself by this, because other
    /// lines make little progress until the processor waits.
    void fetch(LineNumber number) const { chain_.fetch(slots_.at(number)); }

    /// Inserts or replaces. False if the active area is full.
    bool put(const NumberedLine& line);
    /// Returns how many lines were in the range.
    std::size_t erase(LineRange range);
    /// Replaces the whole file with lines whose numbers differ. False if the active area is full.
    bool assign(const Lines& lines);

private:
    friend class ActiveArea;
    using Slots = std::map<LineNumber, SlotChain::Slot>;

    ActiveFile(SlotChain& index, SlotChain::Slot index_slot, Heading heading, SlotChain chain);
    static ActiveFile load(BlockPool& pool, SlotChain& index, SlotChain::Slot index_slot);
    static Bytes index_record(const Heading& heading, dataset::BlockNumber first_block);
    NumberedLine line_at(Slots::const_iterator place) const;
    void write_change();

    SlotChain& index_;
    SlotChain::Slot index_slot_;
    Heading heading_;
    SlotChain chain_;
    Slots slots_;
};

} // namespace glasshouse::conversation
