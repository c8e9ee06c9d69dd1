#include "engine/dataset/library.hpp"

#include "engine/dataset/directory.hpp"
#include "engine/dataset/records/blocker.hpp"
#include "engine/dataset/records/track_filler.hpp"
#include "engine/dataset/shown_name.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

/// A record of a member, as it is on the pack.
struct StoredRecord {
    Ttr place;
    media::TrackRef track;

    media::Record record() const { return track->record(place.record); }
};

/// Adds the records from `start` up to and including the next end-of-file record.
void gather_member(Volume& volume, const DataSet& data_set, Ttr start, std::vector<StoredRecord>& records) {
    for (Ttr place = start; start.record > 0 && place.track < data_set.tracks(); place = {place.track + 1, 1}) {
        const bool at_hand = !records.empty() && records.back().place.track == place.track;
        const media::TrackRef track = at_hand ? records.back().track : volume.read_track(data_set, place.track);
        for (; place.record < track->record_count(); ++place.record) {
            records.push_back({place, track});
            if (track->record(place.record).end_of_file()) {
                return;
            }
        }
    }
    throw DataError(fmt::format("{}: the member at track {} record {} has no end", shown(data_set.name), start.track,
                                start.record));
}

/// The records of every member in the directory, in their order on the pack.
std::vector<StoredRecord> live_records(Volume& volume, const DataSet& data_set, Directory& directory) {
    std::vector<Ttr> starts;
    for (const Member& member : directory.members()) {
        if (member.start <= directory.end()) {
            throw DataError(
                fmt::format("{}: member {} starts within the directory", shown(data_set.name), shown(member.name)));
        }
        starts.push_back(member.start);
    }
    std::ranges::sort(starts);
    std::vector<StoredRecord> records;
    for (const Ttr start : starts) {
        if (records.empty() || start > records.back().place) {
            gather_member(volume, data_set, start, records);
        }
    }
    return records;
}

/// The end-of-file record that a new member would follow. A stale VTOC entry must not cost a member.
StoredRecord end_of_members(Volume& volume, const DataSet& data_set, Directory& directory) {
    Ttr last = std::max(data_set.last_used, directory.end());
    for (const Member& member : directory.members()) {
        last = std::max(last, member.start);
    }
    std::vector<StoredRecord> records;
    gather_member(volume, data_set, last, records);
    return records.back();
}

/// Writes the records again, straight after the directory, and points its entries to their new places.
void close_up(TrackFiller& filler, const std::vector<StoredRecord>& records, Directory& directory) {
    std::map<Ttr, Ttr> moved;
    for (const StoredRecord& stored : records) {
        moved[stored.place] = filler.append(stored.record().key, stored.record().data);
    }
    const auto new_place = [&moved](Ttr old) { return moved.contains(old) ? moved.at(old) : old; };
    for (Member& member : directory.members()) {
        member.start = new_place(member.start);
        for (std::size_t field = 0; field < member.user_ttrs && 4 * field + 3 <= member.user_data.size(); ++field) {
            store24(member.user_data, 4 * field,
                    new_place(Ttr::from_value(load24(member.user_data, 4 * field))).value());
        }
    }
}

void finish_writing(Volume& volume, std::string_view name, TrackFiller& filler, Directory& directory) {
    filler.write_out();
    directory.write_out();
    volume.set_last_used(name, filler.placement().last(), filler.placement().balance());
}

void check_entry(const Member& entry) {
    if (entry.name.empty() || entry.name.size() > 8 || entry.name.ends_with(' ') || entry.name == last_entry_name()) {
        throw InputError(fmt::format("'{}' is not a member name: one to eight characters", shown(entry.name)));
    }
}

Bytes checked_user_data(ByteView user_data) {
    if (user_data.size() > Member::most_user_data) {
        throw InputError(fmt::format("a directory entry cannot hold {} bytes of user data", user_data.size()));
    }
    return {user_data.begin(), user_data.end()};
}

/// Settles how a member would be written, and then perhaps writes it.
class Stow {
public:
    Stow(Volume& volume, const DataSet& data_set, std::vector<Member> entries, std::span<const Bytes> blocks)
        : volume_(volume), data_set_(data_set), directory_(volume, data_set), entries_(std::move(entries)),
          blocks_(blocks) {
        std::ranges::for_each(entries_, check_entry);
        for (const Bytes& block : blocks) {
            if (block.empty() || block.size() > volume.geometry().track_capacity) {
                throw DataError(fmt::format("{}: a {} track cannot hold a block of {} bytes", shown(data_set.name),
                                            volume.geometry().name, block.size()));
            }
        }
    }

    StowResult plan(WhenFull when_full, unsigned keep_free) {
        const StoredRecord end = end_of_members(volume_, data_set_, directory_);
        for (const Member& entry : entries_) {
            directory_.put(entry);
        }
        if (directory_.blocks_needed() > directory_.blocks()) {
            return StowResult::directory_full;
        }
        for (const Member& entry : entries_) {
            directory_.erase(entry.name);
        }
        after_ = end.place;
        if (fits(Placement(volume_.geometry(), end.place, *end.track), keep_free)) {
            return StowResult::stowed;
        }
        if (when_full == WhenFull::fail) {
            return StowResult::no_space;
        }
        after_ = directory_.end();
        kept_ = live_records(volume_, data_set_, directory_);
        Placement placement(volume_.geometry(), after_, *volume_.read_track(data_set_, after_.track));
        for (const StoredRecord& stored : *kept_) {
            placement.place(stored.record().key.size(), stored.record().data.size());
        }
        return fits(placement, keep_free) ? StowResult::stowed : StowResult::no_space;
    }

    void carry_out() {
        volume_.grow(data_set_.name, tracks_);
        TrackFiller filler(volume_, data_set_.name, after_);
        if (kept_) {
            volume_.restamp(data_set_.name);
            close_up(filler, *kept_, directory_);
        }
        std::vector<Ttr> places;
        for (const Bytes& block : blocks_) {
            places.push_back(filler.append({}, block));
        }
        places.push_back(filler.append({}, {}));
        for (Member& entry : entries_) {
            entry.start = places.front();
            for (std::size_t field = 0; field < entry.user_ttrs && 4 * field + 3 <= entry.user_data.size(); ++field) {
                const std::size_t number = std::min<std::size_t>(load24(entry.user_data, 4 * field), blocks_.size());
                store24(entry.user_data, 4 * field, places[number].value());
            }
            directory_.put(entry);
        }
        finish_writing(volume_, data_set_.name, filler, directory_);
    }

private:
    bool fits(Placement placement, unsigned keep_free) {
        for (const Bytes& block : blocks_) {
            placement.place(0, block.size());
        }
        placement.place(0, 0);
        tracks_ = placement.tracks();
        return volume_.could_grow(data_set_.name, tracks_, keep_free) == GrowResult::grown;
    }

    Volume& volume_;
    const DataSet& data_set_;
    Directory directory_;
    std::vector<Member> entries_;
    std::span<const Bytes> blocks_;
    Ttr after_;
    unsigned tracks_ = 0;
    std::optional<std::vector<StoredRecord>> kept_; ///< set if the library is to be condensed
};

} // namespace

Library::Library(Volume& volume, std::string_view name) : volume_(&volume), name_(name) {
    if (data_set().attributes.organization != Organization::partitioned) {
        throw DataError(fmt::format("{}: it is not a partitioned data set", shown(name)));
    }
}

std::vector<Member> Library::list() const {
    return std::move(Directory(*volume_, data_set()).members());
}

std::optional<Member> Library::find(std::string_view member) const {
    return Directory::search(*volume_, data_set(), member);
}

LibraryUsage Library::usage() const {
    const Directory directory(*volume_, data_set());
    return {static_cast<unsigned>(directory.blocks()), static_cast<unsigned>(directory.blocks_needed()),
            data_set().tracks(), data_set().tracks_used()};
}

std::optional<std::vector<Bytes>> Library::read(std::string_view member) const {
    const auto found = find(member);
    return found ? std::optional(open(*found).read_all()) : std::nullopt;
}

std::vector<MemberBlock> Library::read_blocks(const Member& member) const {
    std::vector<StoredRecord> records;
    gather_member(*volume_, data_set(), member.start, records);
    records.pop_back();
    std::vector<MemberBlock> blocks;
    blocks.reserve(records.size());
    for (const StoredRecord& stored : records) {
        const ByteView data = stored.record().data;
        blocks.push_back({stored.place, {data.begin(), data.end()}});
    }
    return blocks;
}

StowResult Library::write(std::string_view member, std::span<const Bytes> records, ByteView user_data,
                          WhenFull when_full) {
    return write_blocks(member, block_records(data_set().attributes, records), user_data, when_full);
}

StowResult Library::would_fit(std::string_view member, std::span<const Bytes> records, ByteView user_data,
                              WhenFull when_full) const {
    const std::vector<Bytes> blocks = block_records(data_set().attributes, records);
    return Stow(*volume_, data_set(), {{std::string(member), {}, checked_user_data(user_data)}}, blocks)
        .plan(when_full, 0);
}

StowResult Library::write_blocks(std::string_view member, std::span<const Bytes> blocks, ByteView user_data,
                                 WhenFull when_full, unsigned keep_free) {
    Stow stow(*volume_, data_set(), {{std::string(member), {}, checked_user_data(user_data)}}, blocks);
    const StowResult result = stow.plan(when_full, keep_free);
    if (result == StowResult::stowed) {
        stow.carry_out();
    }
    return result;
}

StowResult Library::stow(std::vector<Member> entries, std::span<const Bytes> blocks, unsigned keep_free) {
    Stow stow(*volume_, data_set(), std::move(entries), blocks);
    const StowResult result = stow.plan(WhenFull::fail, keep_free);
    if (result == StowResult::stowed) {
        stow.carry_out();
    }
    return result;
}

StowResult Library::put_entry(Member entry) {
    check_entry(entry);
    Directory directory(*volume_, data_set());
    directory.put(std::move(entry));
    if (directory.blocks_needed() > directory.blocks()) {
        return StowResult::directory_full;
    }
    directory.write_out();
    return StowResult::stowed;
}

StowResult Library::set_user_data(std::string_view member, ByteView user_data) {
    Directory directory(*volume_, data_set());
    Member* const entry = directory.find(member);
    if (entry == nullptr) {
        return StowResult::not_found;
    }
    entry->user_data = checked_user_data(user_data);
    if (directory.blocks_needed() > directory.blocks()) {
        return StowResult::directory_full;
    }
    directory.write_out();
    return StowResult::stowed;
}

bool Library::remove(std::string_view member) {
    Directory directory(*volume_, data_set());
    if (!directory.erase(member)) {
        return false;
    }
    directory.write_out();
    return true;
}

void Library::condense() {
    Directory directory(*volume_, data_set());
    const std::vector<StoredRecord> records = live_records(*volume_, data_set(), directory);
    volume_->restamp(name_);
    TrackFiller filler(*volume_, name_, directory.end());
    close_up(filler, records, directory);
    finish_writing(*volume_, name_, filler, directory);
}

} // namespace glasshouse::dataset
