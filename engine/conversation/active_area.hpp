#pragma once

#include "engine/conversation/active_file.hpp"

#include <list>

namespace glasshouse::conversation {

/// The data set that holds every active file, and an index of them. What it holds at a start is work that a
/// crash interrupted, or that a full library could not take. IHKAST.
class ActiveArea {
public:
    static constexpr std::string_view data_set_name = "CRJE.ACTIVE";

    /// Throws InputError if the volume has no room.
    static void create(dataset::Volume& volume, unsigned tracks, OrdinalDate today);
    /// Throws dataset::DataError if it is missing or damaged.
    explicit ActiveArea(dataset::Volume& volume, std::string_view name = data_set_name);
    ActiveArea(const ActiveArea&) = delete;
    ActiveArea& operator=(const ActiveArea&) = delete;

    /// Oldest first.
    std::vector<ActiveFile*> files();
    /// Null, with nothing changed, if there is no room.
    ActiveFile* create_file(Heading heading, const Lines& lines);
    void release(ActiveFile& file);
    /// The most lines that the whole area could hold.
    std::size_t size_in_lines() const { return pool_.file.block_count() * SlotChain::slots_per_block; }

private:
    BlockPool pool_;
    SlotChain index_;
    std::list<ActiveFile> files_;
};

} // namespace glasshouse::conversation
