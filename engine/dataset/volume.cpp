#include "engine/dataset/volume.hpp"

#include "engine/dataset/directory.hpp"
#include "engine/dataset/records/track_filler.hpp"
#include "engine/dataset/shown_name.hpp"
#include "engine/dataset/vtoc/free_space.hpp"
#include "engine/dataset/vtoc/label.hpp"
#include "engine/dataset/vtoc/vtoc.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

constexpr std::size_t pieces_per_quantity = 5;

/// Leaves out the alternate cylinders.
unsigned usable_tracks(const TrackAccess& tracks) {
    return std::min(tracks.cylinders(), media::Geometry::primary_cylinders) * tracks.geometry().heads;
}

void require_name(std::string_view name) {
    if (!is_data_set_name(name)) {
        throw InputError(fmt::format("'{}' is not a data set name: up to 44 characters, in parts of up to 8 letters "
                                     "and digits that start with a letter",
                                     shown(name)));
    }
}

} // namespace

void Volume::initialize(TrackAccess& tracks, std::string_view serial, unsigned vtoc_tracks) {
    if (!is_volume_serial(serial)) {
        throw InputError(fmt::format("'{}' is not a volume serial: one to six capitals and digits", shown(serial)));
    }
    if (vtoc_tracks == 0 || vtoc_tracks > std::min(1000U, usable_tracks(tracks) - 2)) {
        throw InputError(fmt::format("{}: a VTOC cannot have {} tracks", serial, vtoc_tracks));
    }
    const media::RecordId start{tracks.geometry().address(1), 1};
    write_label(tracks, {std::string(serial), start});
    Vtoc::format(tracks, {1, vtoc_tracks});
    Vtoc vtoc(tracks, start);
    vtoc.list_free_space(std::array{Extent{1 + vtoc_tracks, usable_tracks(tracks) - 1 - vtoc_tracks}});
    vtoc.write_out();
}

Volume::Volume(TrackAccess& tracks) : tracks_(tracks) {
    const auto label = read_label(tracks);
    if (!label) {
        throw DataError("the pack has no volume label");
    }
    serial_ = label->serial;
    vtoc_ = std::make_unique<Vtoc>(tracks, label->vtoc);
    // Worked out from the extents, because other systems leave the format 5 list stale or empty.
    free_ = std::make_unique<FreeSpace>(Extent{1, usable_tracks(tracks) - 1});
    free_->take(vtoc_->extent());
    for (std::size_t slot = 0; slot < vtoc_->size(); ++slot) {
        if (dscb_format(vtoc_->at(slot)) == 1) {
            index(slot);
        }
    }
}

Volume::~Volume() = default;

void Volume::index(std::size_t format1) {
    // An indexed sequential data set has a format 2 between the two.
    const auto format3 = vtoc_->chained(vtoc_->chained(format1, 2).value_or(format1), 3);
    DataSet data_set =
        format1::decode(vtoc_->at(format1), format3 ? &vtoc_->at(*format3) : nullptr, geometry(), tracks_.cylinders());
    data_set.stamp = ++last_stamp_;
    for (const Extent& extent : data_set.extents) {
        free_->take(extent);
    }
    std::string name = data_set.name;
    entries_.emplace(std::move(name), Entry{std::move(data_set), format1, format3});
}

Extent Volume::vtoc_extent() const {
    return vtoc_->extent();
}

unsigned Volume::free_tracks() const {
    return free_->tracks();
}

std::vector<Extent> Volume::free_extents() const {
    return free_->areas();
}

std::size_t Volume::free_dscbs() const {
    return vtoc_->free_count();
}

const DataSet* Volume::find(std::string_view name) const {
    const auto found = entries_.find(name);
    return found == entries_.end() ? nullptr : &found->second.data_set;
}

const DataSet& Volume::get(std::string_view name) const {
    const DataSet* const found = find(name);
    if (found == nullptr) {
        throw DataError(fmt::format("{}: there is no such data set on {}", shown(name), shown(serial_)));
    }
    return *found;
}

std::vector<const DataSet*> Volume::list(std::string_view prefix) const {
    std::vector<const DataSet*> found;
    for (auto at = entries_.lower_bound(prefix); at != entries_.end() && at->first.starts_with(prefix); ++at) {
        found.push_back(&at->second.data_set);
    }
    return found;
}

AllocateResult Volume::allocate(std::string_view name, const Attributes& attributes, const Space& space,
                                OrdinalDate today, unsigned keep_free) {
    require_name(name);
    require_writable();
    if (find(name) != nullptr) {
        return AllocateResult::duplicate_name;
    }
    if (space.primary > free_tracks()) {
        return AllocateResult::no_space;
    }
    const unsigned boundary = space.cylinders ? geometry().heads : 1;
    const auto rounded = [boundary](unsigned tracks) { return (tracks + boundary - 1) / boundary * boundary; };
    const unsigned primary = rounded(std::max(space.primary, 1U));
    const bool partitioned = space.directory_blocks > 0 || attributes.organization == Organization::partitioned;
    const unsigned directory_blocks = std::max(space.directory_blocks, 1U);
    if (partitioned && Directory::tracks_for(geometry(), directory_blocks) > primary) {
        return AllocateResult::directory_too_large;
    }
    const auto extents = free_->find(primary, boundary, space.contiguous ? 1 : pieces_per_quantity);
    if (!extents || primary + keep_free > free_tracks()) {
        return AllocateResult::no_space;
    }
    // One DSCB is held back for the list of free space.
    if (free_dscbs() < (extents->size() > format1::extents_held ? 3U : 2U)) {
        return AllocateResult::vtoc_full;
    }

    Entry& entry = entries_[std::string(name)];
    entry.data_set = {std::string(name), attributes, today, rounded(std::min(space.secondary, 0xFFFFU)),
                      space.cylinders,   {},         {},    ++last_stamp_};
    if (partitioned) {
        entry.data_set.attributes.organization = Organization::partitioned;
    }
    entry.format1 = vtoc_->take();
    vtoc_->edit(entry.format1) = format1::make(entry.data_set, serial_, geometry());
    set_extents(entry, *extents);
    if (partitioned) {
        Directory::format(*this, name, directory_blocks);
    } else {
        TrackFiller filler(*this, name, {});
        filler.append({}, {});
        filler.write_out();
    }
    return AllocateResult::allocated;
}

GrowResult Volume::plan_growth(const DataSet& data_set, unsigned tracks, unsigned keep_free,
                               std::vector<Extent>& extents) const {
    extents = data_set.extents;
    if (data_set.tracks() >= tracks) {
        return GrowResult::grown;
    }
    if (data_set.secondary_tracks == 0) {
        return GrowResult::no_secondary;
    }
    FreeSpace left = *free_;
    for (unsigned held = data_set.tracks(); held < tracks; held += data_set.secondary_tracks) {
        if (extents.size() == DataSet::most_extents) {
            return GrowResult::too_many_extents;
        }
        const auto pieces = left.find(data_set.secondary_tracks, data_set.in_cylinders ? geometry().heads : 1,
                                      std::min(pieces_per_quantity, DataSet::most_extents - extents.size()));
        if (!pieces || data_set.secondary_tracks + keep_free > left.tracks()) {
            return GrowResult::volume_full;
        }
        for (const Extent& piece : *pieces) {
            left.take(piece);
            extents.push_back(piece);
        }
    }
    const bool needs_dscb = data_set.extents.size() <= format1::extents_held && extents.size() > format1::extents_held;
    return needs_dscb && free_dscbs() == 0 ? GrowResult::volume_full : GrowResult::grown;
}

GrowResult Volume::could_grow(std::string_view name, unsigned tracks, unsigned keep_free) const {
    std::vector<Extent> extents;
    return plan_growth(get(name), tracks, keep_free, extents);
}

GrowResult Volume::grow(std::string_view name, unsigned tracks, unsigned keep_free) {
    Entry& entry = changing(name);
    std::vector<Extent> extents;
    const GrowResult result = plan_growth(entry.data_set, tracks, keep_free, extents);
    if (result == GrowResult::grown && extents != entry.data_set.extents) {
        set_extents(entry, std::move(extents));
    }
    return result;
}

void Volume::release_unused(std::string_view name) {
    Entry& entry = changing(name);
    const unsigned boundary = entry.data_set.in_cylinders ? geometry().heads : 1;
    unsigned wanted = (entry.data_set.last_used.track / boundary + 1) * boundary;
    std::vector<Extent> kept;
    for (const Extent& extent : entry.data_set.extents) {
        if (wanted > 0) {
            kept.push_back({extent.first, std::min(extent.count, wanted)});
            wanted -= kept.back().count;
        }
    }
    if (kept != entry.data_set.extents) {
        set_extents(entry, std::move(kept));
    }
}

bool Volume::scratch(std::string_view name) {
    const auto found = entries_.find(name);
    if (found == entries_.end()) {
        return false;
    }
    Entry& entry = changing(name);
    if (const auto format2 = vtoc_->chained(entry.format1, 2)) {
        vtoc_->release(*format2);
    }
    set_extents(entry, {});
    vtoc_->release(entry.format1);
    entries_.erase(found);
    vtoc_->list_free_space(free_->areas());
    vtoc_->write_out();
    return true;
}

bool Volume::rename(std::string_view name, std::string_view new_name) {
    require_name(new_name);
    if (find(name) == nullptr || find(new_name) != nullptr) {
        return false;
    }
    format1::set_name(vtoc_->edit(changing(name).format1), new_name);
    auto node = entries_.extract(entries_.find(name));
    node.key() = new_name;
    node.mapped().data_set.name = new_name;
    entries_.insert(std::move(node));
    vtoc_->write_out();
    return true;
}

void Volume::set_attributes(std::string_view name, const Attributes& attributes) {
    Entry& entry = changing(name);
    if (entry.data_set.attributes != attributes) {
        entry.data_set.attributes = attributes;
        format1::set_attributes(vtoc_->edit(entry.format1), attributes);
        vtoc_->write_out();
    }
}

void Volume::set_expiry(std::string_view name, OrdinalDate expires) {
    Entry& entry = changing(name);
    entry.data_set.expires = expires;
    format1::set_expiry(vtoc_->edit(entry.format1), expires);
    vtoc_->write_out();
}

void Volume::set_last_used(std::string_view name, Ttr last_used, std::size_t track_balance) {
    Entry& entry = changing(name);
    entry.data_set.last_used = last_used;
    format1::set_last_used(vtoc_->edit(entry.format1), last_used, track_balance);
    vtoc_->write_out();
}

void Volume::set_directory_bytes(std::string_view name, std::size_t used_in_last_block) {
    format1::set_directory_bytes(vtoc_->edit(changing(name).format1), used_in_last_block);
    vtoc_->write_out();
}

void Volume::restamp(std::string_view name) {
    changing(name).data_set.stamp = ++last_stamp_;
}

media::TrackAddress Volume::address_of(const DataSet& data_set, unsigned relative_track) const {
    const auto number = data_set.track_number(relative_track);
    if (!number) {
        throw DataError(fmt::format("{}: it has no track {}", shown(data_set.name), relative_track));
    }
    return geometry().address(*number);
}

media::TrackRef Volume::read_track(const DataSet& data_set, unsigned relative_track) {
    const media::TrackAddress address = address_of(data_set, relative_track);
    media::TrackRef track = tracks_.read(address);
    if (track->damaged()) {
        throw DataError(
            fmt::format("{}: cylinder {} head {} is damaged", shown(data_set.name), address.cylinder, address.head));
    }
    return track;
}

void Volume::write_track(const DataSet& data_set, unsigned relative_track, media::Track track) {
    const media::TrackAddress address = address_of(data_set, relative_track);
    if (const unsigned number = geometry().number(address);
        number == 0 || (number >= vtoc_extent().first && number < vtoc_extent().end())) {
        throw DataError(fmt::format("{}: it cannot be written, as it lies over the label or the VTOC of {}",
                                    shown(data_set.name), shown(serial_)));
    }
    tracks_.write(address, std::move(track));
}

Volume::Entry& Volume::changing(std::string_view name) {
    require_writable();
    return entries_.at(get(name).name);
}

void Volume::require_writable() const {
    if (tracks_.read_only()) {
        throw DataError(fmt::format("{}: the volume is write-protected", shown(serial_)));
    }
}

void Volume::set_extents(Entry& entry, std::vector<Extent> extents) {
    for (const Extent& extent : entry.data_set.extents) {
        free_->give(extent);
    }
    free_->take({usable_tracks(tracks_), 0xFFFF});
    for (const Extent& extent : extents) {
        free_->take(extent);
    }
    if (extents.size() > format1::extents_held && !entry.format3) {
        entry.format3 = vtoc_->take();
    } else if (extents.size() <= format1::extents_held && entry.format3) {
        vtoc_->release(*entry.format3);
        entry.format3.reset();
    }
    Dscb& dscb = vtoc_->edit(entry.format1);
    format1::set_extents(dscb, entry.format3 ? &vtoc_->edit(*entry.format3) : nullptr, geometry(), extents);
    store_record_id(dscb, dscb_chain_field, entry.format3 ? vtoc_->address(*entry.format3) : media::RecordId{});
    entry.data_set.extents = std::move(extents);
    vtoc_->list_free_space(free_->areas());
    vtoc_->write_out();
}

} // namespace glasshouse::dataset
