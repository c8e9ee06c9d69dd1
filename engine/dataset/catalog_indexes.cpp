#include "engine/dataset/catalog_indexes.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/records/track_filler.hpp"

#include <algorithm>

namespace glasshouse::dataset {

namespace {

constexpr std::size_t volume_control_size = 10;
constexpr std::size_t index_control_size = 6;
constexpr std::size_t link_entry_size = 12;
/// In the first block of the volume index: after the length, the entry's fixed part, and the upper limit.
constexpr std::size_t first_free_field = 2 + 12 + 4;

std::string control_entry_name() {
    return ebcdic::decode(Bytes{0, 0, 0, 0, 0, 0, 0, 1});
}

const Bytes& key_of_used_block() {
    static const Bytes key(directory_key_size, 0xFF);
    return key;
}

bool is_free_block(const media::Record& block) {
    return boost::endian::load_big_u64(block.key.data()) == 0;
}

DataError damaged_catalog() {
    return DataError{"SYSCTLG: an index of the catalog is damaged"};
}

} // namespace

const Member* CatalogIndex::find(std::string_view name) const {
    const auto found = std::ranges::find(entries, name, &Member::name);
    return found == entries.end() ? nullptr : &*found;
}

void CatalogIndexes::format(Volume& volume, const DataSet& data_set) {
    const unsigned per_track = volume.geometry().records_per_track(directory_key_size, directory_block_size);
    TrackFiller filler(volume, data_set.name, {});
    for (unsigned count = 0; count < per_track * data_set.tracks(); ++count) {
        filler.append(Bytes(directory_key_size), Bytes(directory_block_size));
    }
    filler.write_out();
    volume.set_last_used(data_set.name, filler.placement().last(), filler.placement().balance());

    CatalogIndex root{{volume_index}, {control_entry_name(), {}, Bytes(volume_control_size)}, {}};
    store24(root.control.user_data, 0, data_set.last_used.value());
    CatalogIndexes indexes(volume, data_set);
    indexes.store(root);
    indexes.write_out();
}

CatalogIndexes::CatalogIndexes(Volume& volume, const DataSet& data_set)
    : volume_(volume), data_set_(data_set),
      blocks_per_track_(volume.geometry().records_per_track(directory_key_size, directory_block_size)),
      search_from_(std::max(volume_index, Ttr::from_value(load24(block(volume_index).data, first_free_field)))) {}

media::Record CatalogIndexes::block(Ttr place) {
    auto found = tracks_.find(place.track);
    if (found == tracks_.end()) {
        found = tracks_.emplace(place.track, *volume_.read_track(data_set_, place.track)).first;
    }
    const media::Track& track = found->second;
    if (place.record >= track.record_count() || track.record(place.record).key.size() != directory_key_size ||
        track.record(place.record).data.size() != directory_block_size) {
        throw damaged_catalog();
    }
    return track.record(place.record);
}

void CatalogIndexes::set_block(Ttr place, ByteView key, ByteView data) {
    block(place);
    tracks_.at(place.track).update_key(place.record, key);
    tracks_.at(place.track).update_data(place.record, data);
    changed_.insert(place.track);
}

Ttr CatalogIndexes::after(Ttr place) const {
    return place.record < blocks_per_track_ ? Ttr{place.track, place.record + 1} : Ttr{place.track + 1, 1};
}

CatalogIndex CatalogIndexes::read(Ttr first_block) {
    CatalogIndex index;
    Ttr place = first_block;
    do {
        if (std::ranges::count(index.blocks, place) > 0 || is_free_block(block(place))) {
            throw damaged_catalog();
        }
        index.blocks.push_back(place);
        std::vector<Member> entries = decode_directory_block(block(place), data_set_.name);
        // A block with no link entry goes on in the next.
        place = after(place);
        if (!entries.empty() && entries.back().name == last_entry_name()) {
            place = entries.back().start;
            entries.pop_back();
        }
        std::ranges::move(entries, std::back_inserter(index.entries));
    } while (place != Ttr{});

    const std::size_t control_size = first_block == volume_index ? volume_control_size : index_control_size;
    if (index.entries.empty() || index.entries.front().name != control_entry_name() ||
        index.entries.front().user_data.size() != control_size) {
        throw damaged_catalog();
    }
    index.control = index.entries.front();
    index.entries.erase(index.entries.begin());
    if (index.find(control_entry_name()) != nullptr) {
        throw damaged_catalog(); // it has run on into another index
    }
    return index;
}

std::optional<Ttr> CatalogIndexes::first_free() {
    for (; search_from_ <= data_set_.last_used && search_from_.track < data_set_.tracks();
         search_from_ = after(search_from_)) {
        if (is_free_block(block(search_from_))) {
            return search_from_;
        }
    }
    return std::nullopt;
}

std::optional<Ttr> CatalogIndexes::take_block() {
    const auto place = first_free();
    if (place) {
        set_block(*place, key_of_used_block(), {});
    }
    return place;
}

void CatalogIndexes::free_block(Ttr place) {
    set_block(place, {}, {});
    search_from_ = std::min(search_from_, place);
}

std::optional<CatalogIndex> CatalogIndexes::make_index() {
    const auto place = take_block();
    if (!place) {
        return std::nullopt;
    }
    CatalogIndex index{{*place}, {control_entry_name(), {}, Bytes(index_control_size)}, {}};
    store24(index.control.user_data, 0, place->value());
    return index;
}

bool CatalogIndexes::store(CatalogIndex& index) {
    std::vector<std::vector<Member>> contents{{index.control}};
    std::size_t used = 2 + link_entry_size + entry_size(index.control);
    for (const Member& entry : index.entries) {
        if (used + entry_size(entry) > directory_block_size) {
            contents.emplace_back();
            used = 2 + link_entry_size;
        }
        contents.back().push_back(entry);
        used += entry_size(entry);
    }
    for (; index.blocks.size() > contents.size(); index.blocks.pop_back()) {
        free_block(index.blocks.back());
    }
    while (index.blocks.size() < contents.size()) {
        const auto place = take_block();
        if (!place) {
            return false;
        }
        index.blocks.push_back(*place);
    }

    Member& control = contents.front().front();
    control.start = index.blocks.back();
    store16(control.user_data, control.user_data.size() - 2, directory_block_size - used);
    for (std::size_t at = 0; at < contents.size(); ++at) {
        contents[at].push_back({last_entry_name(), at + 1 < contents.size() ? index.blocks[at + 1] : Ttr{}, {}});
        set_block(index.blocks[at], key_of_used_block(), encode_directory_block(contents[at]));
    }
    return true;
}

void CatalogIndexes::erase(const CatalogIndex& index) {
    for (const Ttr place : index.blocks) {
        free_block(place);
    }
}

void CatalogIndexes::write_out() {
    const media::Record first = block(volume_index);
    const Bytes key(first.key.begin(), first.key.end());
    Bytes data(first.data.begin(), first.data.end());
    store24(data, first_free_field, first_free().value_or(Ttr{}).value());
    set_block(volume_index, key, data);
    for (const unsigned track : changed_) {
        volume_.write_track(data_set_, track, tracks_.at(track));
    }
    changed_.clear();
}

} // namespace glasshouse::dataset
