#include "engine/dataset/vtoc/vtoc.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

std::optional<Dscb> as_dscb(const media::Record& record) {
    if (record.key.size() != dscb_key_size || record.data.size() != dscb_data_size) {
        return std::nullopt;
    }
    Dscb dscb;
    std::copy_n(record.key.data(), dscb_key_size, dscb.data());
    std::copy_n(record.data.data(), dscb_data_size, &dscb[dscb_key_size]);
    return dscb;
}

Extent find_vtoc(TrackAccess& tracks, media::RecordId start) {
    const media::Geometry& geometry = tracks.geometry();
    if (start.track.cylinder < tracks.cylinders() && start.track.head < geometry.heads && start.record == 1) {
        const media::TrackRef track = tracks.read(start.track);
        const auto dscb = track->record_count() > 1 ? as_dscb(track->record(1)) : std::nullopt;
        if (dscb && dscb_format(*dscb) == 4) {
            const auto extent = load_extent(*dscb, format4::extent_field, geometry, tracks.cylinders());
            if (extent && extent->first == geometry.number(start.track)) {
                return *extent;
            }
        }
    }
    throw DataError(fmt::format("there is no VTOC: cylinder {} head {} record {} is not a format 4 DSCB",
                                start.track.cylinder, start.track.head, start.record));
}

} // namespace

void Vtoc::format(TrackAccess& tracks, Extent extent) {
    const media::Geometry& geometry = tracks.geometry();
    const std::array first_two{format4::make(geometry, tracks.cylinders(), extent), format5::make(geometry, {})};
    for (unsigned number = extent.first; number < extent.end(); ++number) {
        const media::TrackAddress address = geometry.address(number);
        media::Track track(geometry, address);
        for (unsigned record = 1; track.fits(dscb_key_size, dscb_data_size); ++record) {
            const Dscb dscb = number == extent.first && record <= 2 ? first_two.at(record - 1) : Dscb{};
            track.append({address, record}, ByteView(dscb).first(dscb_key_size), ByteView(dscb).last(dscb_data_size));
        }
        tracks.write(address, std::move(track));
    }
}

Vtoc::Vtoc(TrackAccess& tracks, media::RecordId start) : tracks_(tracks), extent_(find_vtoc(tracks, start)) {
    for (unsigned number = extent_.first; number < extent_.end(); ++number) {
        read_track(number);
    }
    // A file cut at the end of a cylinder looks like a short pack, until the VTOC says otherwise.
    const unsigned cylinders = load16(dscbs_[0], format4::cylinders_field);
    if (std::min(cylinders, media::Geometry::primary_cylinders) > tracks.cylinders()) {
        throw DataError(
            fmt::format("the pack is truncated: it has {} of its {} cylinders", tracks.cylinders(), cylinders));
    }
    std::optional<std::size_t> slot = size() > 1 && dscb_format(dscbs_[1]) == 5 ? std::optional(1U) : std::nullopt;
    while (slot && std::ranges::count(format5s_, *slot) == 0) {
        format5s_.push_back(*slot);
        slot = chained(*slot, 5);
    }
}

void Vtoc::read_track(unsigned number) {
    const media::TrackAddress address = tracks_.geometry().address(number);
    const media::TrackRef track = tracks_.read(address);
    if (track->damaged()) {
        throw DataError(fmt::format("the VTOC is damaged at cylinder {} head {}", address.cylinder, address.head));
    }
    for (unsigned record = 1; record < track->record_count(); ++record) {
        const auto dscb = as_dscb(track->record(record));
        if (!dscb) {
            throw DataError(fmt::format("cylinder {} head {} record {} is in the VTOC, and is not a DSCB",
                                        address.cylinder, address.head, record));
        }
        if (dscb_format(*dscb) == 0) {
            free_.insert(size());
        }
        dscbs_.push_back(*dscb);
        addresses_.push_back({address, record});
    }
}

std::optional<std::size_t> Vtoc::chained(std::size_t slot, unsigned format) const {
    const media::RecordId next = load_record_id(dscbs_[slot], dscb_chain_field);
    const auto found = static_cast<std::size_t>(std::ranges::lower_bound(addresses_, next) - addresses_.begin());
    if (found == size() || addresses_[found] != next || dscb_format(dscbs_[found]) != format) {
        return std::nullopt;
    }
    return found;
}

std::optional<std::vector<Extent>> Vtoc::listed_free_space() const {
    if ((dscbs_[0][format4::indicators_field] & format4::free_space_unlisted) != 0) {
        return std::nullopt;
    }
    std::vector<Extent> areas;
    for (const std::size_t slot : format5s_) {
        std::ranges::copy(format5::decode(dscbs_[slot], tracks_.geometry()), std::back_inserter(areas));
    }
    return areas;
}

Dscb& Vtoc::edit(std::size_t slot) {
    changed_.insert(slot);
    return dscbs_[slot];
}

void Vtoc::update(std::size_t slot, const Dscb& dscb) {
    if (dscbs_[slot] != dscb) {
        edit(slot) = dscb;
    }
}

std::size_t Vtoc::take() {
    return free_.extract(free_.begin()).value();
}

void Vtoc::release(std::size_t slot) {
    edit(slot) = {};
    free_.insert(slot);
}

void Vtoc::list_free_space(std::span<const Extent> areas) {
    const std::size_t needed = std::max<std::size_t>(1, (areas.size() + format5::areas_held - 1) / format5::areas_held);
    for (; format5s_.size() > needed; format5s_.pop_back()) {
        release(format5s_.back());
    }
    // A chain that does not start at the second DSCB would be found by nobody.
    while (!format5s_.empty() && format5s_.size() < needed && !free_.empty()) {
        format5s_.push_back(take());
    }
    for (std::size_t index = 0; index < format5s_.size(); ++index) {
        const auto held = areas.first(std::min(areas.size(), format5::areas_held));
        areas = areas.subspan(held.size());
        Dscb dscb = format5::make(tracks_.geometry(), held);
        if (index + 1 < format5s_.size()) {
            store_record_id(dscb, dscb_chain_field, addresses_[format5s_[index + 1]]);
        }
        update(format5s_[index], dscb);
    }

    Dscb first = dscbs_[0];
    first[format4::indicators_field] &= static_cast<Byte>(~format4::free_space_unlisted);
    first[format4::indicators_field] |= format5s_.size() < needed ? format4::free_space_unlisted : Byte{0};
    store16(first, format4::free_dscbs_field, free_.size());
    // The field is a high-water mark, so it never has to go down.
    media::RecordId last = std::max(load_record_id(first, format4::last_format1_field), addresses_[size() > 1 ? 1 : 0]);
    for (const std::size_t slot : changed_) {
        last = dscb_format(dscbs_[slot]) == 1 ? std::max(last, addresses_[slot]) : last;
    }
    store_record_id(first, format4::last_format1_field, last);
    update(0, first);
}

void Vtoc::write_out() {
    for (auto slot = changed_.begin(); slot != changed_.end();) {
        const media::TrackAddress address = addresses_[*slot].track;
        media::Track track = *tracks_.read(address);
        for (; slot != changed_.end() && addresses_[*slot].track == address; ++slot) {
            track.update_key(addresses_[*slot].record, ByteView(dscbs_[*slot]).first(dscb_key_size));
            track.update_data(addresses_[*slot].record, ByteView(dscbs_[*slot]).last(dscb_data_size));
        }
        tracks_.write(address, std::move(track));
    }
    changed_.clear();
}

} // namespace glasshouse::dataset
