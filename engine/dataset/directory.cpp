#include "engine/dataset/directory.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/records/track_filler.hpp"
#include "engine/dataset/shown_name.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <functional>

namespace glasshouse::dataset {

namespace {

constexpr std::size_t bare_entry_size = 12;

DataError damaged_directory(std::string_view data_set_name, std::string_view cause) {
    return DataError{fmt::format("{}: the directory is damaged: {}", shown(data_set_name), cause)};
}

Bytes directory_key(std::string_view name) {
    return ebcdic::encode(padded(name, directory_key_size));
}

/// Visits blocks until `visit` returns false, or up to the end-of-file record, whose place it then returns.
Ttr walk_directory(Volume& volume, const DataSet& data_set,
                   const std::function<bool(Ttr, const media::Record&)>& visit) {
    for (unsigned relative = 0; relative < data_set.tracks(); ++relative) {
        const media::TrackRef track = volume.read_track(data_set, relative);
        for (unsigned number = 1; number < track->record_count(); ++number) {
            const media::Record record = track->record(number);
            if (record.end_of_file()) {
                return {relative, number};
            }
            if (record.key.size() != directory_key_size || record.data.size() != directory_block_size) {
                throw damaged_directory(data_set.name, "it holds a record that is no directory block");
            }
            if (!visit({relative, number}, record)) {
                return {};
            }
        }
    }
    throw damaged_directory(data_set.name, "it has no end-of-file record");
}

} // namespace

std::uint64_t collating_key(std::string_view name) {
    std::uint64_t key = 0;
    for (std::size_t at = 0; at < directory_key_size; ++at) {
        key = key << 8U | (at < name.size() ? ebcdic::encode(name[at]) : ebcdic::blank);
    }
    return key;
}

const std::string& last_entry_name() {
    static const std::string name(directory_key_size, ebcdic::decode(Byte{0xFF}));
    return name;
}

std::vector<Member> decode_directory_block(const media::Record& block, std::string_view data_set_name) {
    if (block.data.size() != directory_block_size || load16(block.data, 0) < 2 ||
        load16(block.data, 0) > directory_block_size) {
        throw damaged_directory(data_set_name, "a block has a wrong length");
    }
    std::vector<Member> entries;
    ByteView rest = block.data.first(load16(block.data, 0)).subspan(2);
    while (!rest.empty()) {
        const std::size_t user_size = rest.size() >= bare_entry_size ? std::size_t{2} * (rest[11] & 0x1FU) : 0;
        if (rest.size() < bare_entry_size + user_size) {
            throw damaged_directory(data_set_name, "an entry runs past the end of its block");
        }
        const ByteView user_data = rest.subspan(bare_entry_size, user_size);
        entries.push_back({ebcdic::load(rest, 0, directory_key_size), Ttr::from_value(load24(rest, 8)),
                           Bytes(user_data.begin(), user_data.end()), (rest[11] & 0x80U) != 0, rest[11] >> 5U & 3U});
        rest = entries.back().name == last_entry_name() ? ByteView() : rest.subspan(bare_entry_size + user_size);
    }
    return entries;
}

Bytes encode_directory_block(std::span<const Member> entries) {
    Bytes block(directory_block_size);
    std::size_t at = 2;
    for (const Member& entry : entries) {
        ebcdic::store(block, at, directory_key_size, entry.name);
        store24(block, at + 8, entry.start.value());
        block[at + 11] =
            static_cast<Byte>((entry.alias ? 0x80U : 0) | entry.user_ttrs << 5U | (entry.user_data.size() + 1) / 2);
        std::ranges::copy(entry.user_data, block.data() + at + bare_entry_size);
        at += entry_size(entry);
    }
    store16(block, 0, at);
    return block;
}

std::vector<Member>::iterator seek_entry(std::vector<Member>& entries, std::string_view name) {
    return std::ranges::lower_bound(entries, collating_key(name), {},
                                    [](const Member& entry) { return collating_key(entry.name); });
}

void Directory::format(Volume& volume, std::string_view name, unsigned blocks) {
    TrackFiller filler(volume, name, {});
    const std::array last{Member{last_entry_name(), {}, {}}};
    filler.append(directory_key(last_entry_name()), encode_directory_block(last));
    for (unsigned block = 1; block < blocks; ++block) {
        filler.append(Bytes(directory_key_size), Bytes(directory_block_size));
    }
    const Ttr end = filler.append({}, {});
    filler.write_out();
    volume.set_last_used(name, end, filler.placement().balance());
    volume.set_directory_bytes(name, 2 + bare_entry_size);
}

unsigned Directory::tracks_for(const media::Geometry& geometry, unsigned blocks) {
    const unsigned per_track = geometry.records_per_track(directory_key_size, directory_block_size);
    const unsigned full_tracks = (blocks - 1) / per_track;
    Placement placement(geometry);
    for (unsigned block = full_tracks * per_track; block < blocks; ++block) {
        placement.place(directory_key_size, directory_block_size);
    }
    placement.place(0, 0);
    return full_tracks + placement.tracks();
}

std::optional<Member> Directory::search(Volume& volume, const DataSet& data_set, std::string_view member) {
    const std::uint64_t wanted = collating_key(member);
    std::optional<Member> found;
    walk_directory(volume, data_set, [&](Ttr /*place*/, const media::Record& block) {
        if (boost::endian::load_big_u64(block.key.data()) < wanted) {
            return true;
        }
        for (Member& entry : decode_directory_block(block, data_set.name)) {
            if (entry.name == member && member != last_entry_name()) {
                found = std::move(entry);
            }
        }
        return false;
    });
    return found;
}

Directory::Directory(Volume& volume, const DataSet& data_set) : volume_(&volume), data_set_(&data_set) {
    bool ended = false;
    end_ = walk_directory(volume, data_set, [&](Ttr place, const media::Record& block) {
        blocks_.push_back(place);
        if (ended) {
            return true;
        }
        ++blocks_in_use_;
        for (Member& entry : decode_directory_block(block, data_set.name)) {
            if (!members_.empty() && collating_key(entry.name) <= collating_key(members_.back().name)) {
                throw damaged_directory(data_set.name, "its names are out of order");
            }
            members_.push_back(std::move(entry));
        }
        if (members_.empty() || boost::endian::load_big_u64(block.key.data()) < collating_key(members_.back().name)) {
            throw damaged_directory(data_set.name, "a block's key is not its last name");
        }
        ended = members_.back().name == last_entry_name();
        return true;
    });
    if (!ended) {
        throw damaged_directory(data_set.name, "it has no last entry");
    }
    members_.pop_back();
}

Member* Directory::find(std::string_view member) {
    const auto found = seek_entry(members_, member);
    return found != members_.end() && found->name == member ? &*found : nullptr;
}

bool Directory::erase(std::string_view member) {
    return std::erase_if(members_, [member](const Member& entry) { return entry.name == member; }) > 0;
}

Member& Directory::put(Member member) {
    erase(member.name);
    const auto place = seek_entry(members_, member.name);
    return *members_.insert(place, std::move(member));
}

/// How many entries go in each block, counting the last entry.
std::vector<std::size_t> Directory::pack_entries() const {
    std::vector<std::size_t> counts{0};
    std::size_t used = 2;
    for (std::size_t index = 0; index <= members_.size(); ++index) {
        const std::size_t size = index < members_.size() ? entry_size(members_[index]) : bare_entry_size;
        if (used + size > directory_block_size) {
            counts.push_back(0);
            used = 2;
        }
        ++counts.back();
        used += size;
    }
    return counts;
}

void Directory::write_out() {
    const std::vector<std::size_t> counts = pack_entries();
    members_.push_back({last_entry_name(), {}, {}});
    std::span<const Member> rest = members_;
    std::size_t used_in_last = 0;
    const std::size_t touched = std::max(counts.size(), blocks_in_use_);
    for (std::size_t block = 0; block < touched;) {
        const unsigned relative = blocks_.at(block).track;
        media::Track track = *volume_->read_track(*data_set_, relative);
        for (; block < touched && blocks_[block].track == relative; ++block) {
            Bytes key;
            Bytes data;
            if (block < counts.size()) {
                key = directory_key(rest[counts[block] - 1].name);
                data = encode_directory_block(rest.first(counts[block]));
                rest = rest.subspan(counts[block]);
                used_in_last = load16(data, 0);
            }
            track.update_key(blocks_[block].record, key);
            track.update_data(blocks_[block].record, data);
        }
        volume_->write_track(*data_set_, relative, std::move(track));
    }
    members_.pop_back();
    blocks_in_use_ = counts.size();
    volume_->set_directory_bytes(data_set_->name, used_in_last);
}

} // namespace glasshouse::dataset
