#include "engine/conversation/active_area.hpp"

#include "engine/dataset/volume.hpp"

namespace glasshouse::conversation {

void ActiveArea::create(dataset::Volume& volume, unsigned tracks, OrdinalDate today) {
    // Blocks of zeros are an empty index.
    if (dataset::BlockFile::create(volume, data_set_name, SlotChain::block_size, tracks, today) !=
        dataset::AllocateResult::allocated) {
        throw InputError(fmt::format("{} has no room for an active area of {} tracks", volume.serial(), tracks));
    }
}

ActiveArea::ActiveArea(dataset::Volume& volume, std::string_view name)
    : pool_(dataset::BlockFile(volume, name)), index_(pool_, dataset::BlockNumber{0}) {
    for (const SlotChain::Slot slot : index_.used_slots()) {
        files_.push_back(ActiveFile::load(pool_, index_, slot));
    }
    files_.sort([](const ActiveFile& a, const ActiveFile& b) { return a.heading().serial < b.heading().serial; });
}

std::vector<ActiveFile*> ActiveArea::files() {
    std::vector<ActiveFile*> all;
    for (ActiveFile& file : files_) {
        all.push_back(&file);
    }
    return all;
}

ActiveFile* ActiveArea::create_file(Heading heading, const Lines& lines) {
    // One block is spare, in case the index must grow.
    if (pool_.free.size() < 2 || lines.size() > (pool_.free.size() - 1) * SlotChain::slots_per_block) {
        return nullptr;
    }
    heading.serial = files_.empty() ? 0 : files_.back().heading().serial + 1;
    SlotChain chain(pool_);
    const SlotChain::Slot slot = index_.add(ActiveFile::index_record(heading, chain.first_block())).value();
    index_.write();
    files_.push_back(ActiveFile(index_, slot, heading, std::move(chain)));
    files_.back().assign(lines);
    files_.back().set_heading(heading);
    return &files_.back();
}

void ActiveArea::release(ActiveFile& file) {
    index_.remove(file.index_slot_);
    index_.write();
    file.chain_.release();
    files_.remove_if([&](const ActiveFile& each) { return &each == &file; });
}

} // namespace glasshouse::conversation
