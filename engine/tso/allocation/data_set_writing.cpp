// Writing that finds room for itself.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/directory.hpp"
#include "engine/dataset/records/track_filler.hpp"
#include "engine/tso/allocation/data_sets.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using dataset::Attributes;
using dataset::GrowResult;
using dataset::Library;
using dataset::Member;
using dataset::StowResult;
using dataset::Volume;

constexpr unsigned least_secondary = 15;

/// Puts a larger data set in the place of another, once `fill` has written it. False if there is no room for both.
bool replace(const os::JobContext& job, Volume& volume, const std::string& name, const Attributes& attributes,
             dataset::Space space, const std::function<bool(const std::string&)>& fill) {
    const std::string larger = os::spool::temporary_name(job.number, "0");
    space.secondary = std::max({volume.get(name).secondary_tracks, space.primary / 4, least_secondary});
    volume.scratch(larger);
    if (volume.allocate(larger, attributes, space, volume.get(name).created, job.keep_free(volume)) !=
        dataset::AllocateResult::allocated) {
        return false;
    }
    const bool filled = fill(larger);
    volume.scratch(filled ? name : larger);
    return filled && volume.rename(larger, name);
}

/// False for a member with a note list, whose places within itself cannot be mended.
bool copy_member(const Library& from, Library& to, std::vector<Member> entries) {
    std::vector<dataset::MemberBlock> stored = from.read_blocks(entries.front());
    for (Member& entry : entries) {
        for (std::size_t at = 0; at / 4 < entry.user_ttrs && at + 4 <= entry.user_data.size(); at += 4) {
            if (entry.user_data[at + 3] != 0) {
                return false;
            }
            const auto place = dataset::Ttr::from_value(load24(entry.user_data, at));
            const auto block = std::ranges::lower_bound(stored, place, {}, &dataset::MemberBlock::place);
            store24(entry.user_data, at, static_cast<std::size_t>(block - stored.begin()));
        }
    }
    std::vector<Bytes> blocks;
    blocks.reserve(stored.size());
    for (dataset::MemberBlock& block : stored) {
        blocks.push_back(std::move(block.data));
    }
    return to.stow(std::move(entries), blocks) == StowResult::stowed;
}

bool copy_members(const Library& from, Library to) {
    std::map<dataset::Ttr, std::vector<Member>> by_place;
    for (const Member& entry : from.list()) {
        by_place[entry.start].push_back(entry);
    }
    return std::ranges::all_of(by_place, [&](const auto& each) { return copy_member(from, to, each.second); });
}

unsigned tracks_for(const Volume& volume, std::span<const Bytes> blocks) {
    dataset::Placement placement(volume.geometry());
    for (const Bytes& block : blocks) {
        placement.place(0, block.size());
    }
    placement.place(0, 0);
    return placement.tracks();
}

std::vector<Bytes> records_of(const QualifiedName& name, const Text& text, const Attributes& attributes) {
    std::vector<Bytes> records;
    records.reserve(text.lines.size());
    for (const std::string& line : text.lines) {
        if (trim_right(line).size() > attributes.longest_record()) {
            throw Refusal({fmt::format("IKJ56231I DATA SET {} NOT WRITTEN, LINE {} IS LONGER THAN ITS RECORDS OF {}",
                                       shown(name), records.size() + 1, attributes.longest_record())});
        }
        records.push_back(ebcdic::encode(line.empty() ? " " : line));
    }
    return records;
}

bool write_member(const Caller& caller, Volume& volume, const QualifiedName& name, std::span<const Bytes> blocks) {
    make_room(caller, name.data_set, tracks_for(volume, blocks));
    const StowResult result =
        Library(volume, name.data_set)
            .write_blocks(name.member, blocks, {}, dataset::WhenFull::fail, caller.job().keep_free(volume));
    if (result == StowResult::directory_full) {
        throw Refusal({fmt::format("IKJ56245I DATA SET {} NOT WRITTEN, THE DIRECTORY IS FULL", shown(name))});
    }
    return result == StowResult::stowed;
}

bool write_sequential(const os::JobContext& job, Volume& volume, const std::string& name, const Attributes& attributes,
                      std::span<const Bytes> records) {
    const auto fill = [&](const std::string& target) {
        volume.set_attributes(target, attributes);
        dataset::RecordWriter writer(volume, target);
        const bool whole =
            std::ranges::all_of(records, [&](const Bytes& record) { return writer.put(record) == GrowResult::grown; });
        writer.flush();
        return whole;
    };
    const unsigned tracks = tracks_for(volume, dataset::block_records(attributes, records));
    return volume.grow(name, tracks, job.keep_free(volume)) == GrowResult::grown
               ? fill(name)
               : replace(job, volume, name, attributes, {tracks}, fill);
}

void write_existing(const Caller& caller, const QualifiedName& name, const Text& text) {
    const bool member = !name.member.empty();
    const FoundDataSet found =
        data_set_to_change(caller, name.data_set, "WRITTEN", member ? os::Control::shared : os::Control::exclusive);
    const Attributes label = found.label->attributes;
    if (found.partitioned() != member) {
        throw Refusal({fmt::format("IKJ56231I DATA SET {} NOT WRITTEN, {}", name.data_set,
                                   member ? "IT IS NOT PARTITIONED" : "A MEMBER NAME IS NEEDED")});
    }
    Attributes attributes = label.consistent() ? label : os::completed(label, text.attributes);
    if (!attributes.consistent() && label.format.kind == dataset::RecordKind::unknown) {
        // ALLOCATE's BLOCK was only meant as a measure of space.
        attributes = os::completed({label.organization}, text.attributes);
    }
    if (!attributes.consistent() || attributes.block_size > found.volume->geometry().track_capacity ||
        label.organization == dataset::Organization::direct || label.key_length != 0 ||
        (member && attributes.format.kind == dataset::RecordKind::undefined)) {
        throw Refusal({fmt::format("IKJ56231I DATA SET {} NOT WRITTEN, IT CANNOT HOLD TEXT", name.data_set)});
    }
    const std::vector<Bytes> records = records_of(name, text, attributes);
    if (!(member ? write_member(caller, *found.volume, name, dataset::block_records(attributes, records))
                 : write_sequential(caller.job(), *found.volume, name.data_set, attributes, records))) {
        throw Refusal(Reason::no_space, "DATA SET " + shown(name), "WRITTEN");
    }
    if (attributes != label) {
        found.volume->set_attributes(name.data_set, attributes);
    }
}

} // namespace

void make_room(const Caller& caller, const std::string& library, unsigned tracks) {
    const os::JobContext& job = caller.job();
    const FoundDataSet found = data_set_to_change(caller, library, "WRITTEN", os::Control::shared);
    Volume& volume = *found.volume;
    if (!found.partitioned() || job.queue.reservations().held_by_another(job.number, library) ||
        job.dd_table.is_open(&volume, library)) {
        return;
    }
    Library members(volume, library);
    dataset::LibraryUsage usage = members.usage();
    if (usage.tracks_used + tracks > usage.tracks) {
        members.condense();
        usage = members.usage();
    }
    const bool crowded = usage.directory_blocks_used == usage.directory_blocks;
    if (crowded || volume.could_grow(library, usage.tracks_used + tracks, job.keep_free(volume)) != GrowResult::grown) {
        const unsigned blocks = crowded ? 2 * usage.directory_blocks + 4 : usage.directory_blocks;
        const unsigned primary = usage.tracks_used + tracks + dataset::Directory::tracks_for(volume.geometry(), blocks);
        replace(job, volume, library, Attributes(found.label->attributes), {primary, 0, blocks},
                [&](const std::string& larger) { return copy_members(members, Library(volume, larger)); });
    }
}

void write_lines(const Caller& caller, const QualifiedName& name, const Text& text) {
    if (find_data_set(caller, name.data_set)) {
        write_existing(caller, name, text);
        return;
    }
    Attributes attributes = os::completed(text.attributes, card_images);
    attributes.organization =
        name.member.empty() ? dataset::Organization::sequential : dataset::Organization::partitioned;
    Volume& volume = *create_data_set(caller, name.data_set, attributes).volume;
    try {
        write_existing(caller, name, text);
    } catch (const Refusal&) {
        volume.scratch(name.data_set);
        caller.job().catalog.remove(name.data_set);
        throw;
    }
}

} // namespace glasshouse::tso
