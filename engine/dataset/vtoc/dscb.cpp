#include "engine/dataset/vtoc/dscb.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/shown_name.hpp"
#include "engine/dataset/track_access.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

/// Formats 3 and 5 fill their key after four bytes of identifier, and go on after the format byte.
std::size_t list_field(std::size_t index, std::size_t size) {
    const std::size_t at = 4 + index * size;
    return at < dscb_key_size ? at : at + 1;
}

Dscb blank_dscb(Byte format, std::size_t identifier_size) {
    Dscb dscb{};
    std::fill_n(dscb.begin(), identifier_size, format);
    dscb[dscb_key_size] = static_cast<Byte>(0xF0U | format);
    return dscb;
}

unsigned secondary_tracks(const Dscb& dscb, const media::Geometry& geometry) {
    const unsigned amount = load24(dscb, 95);
    switch (dscb[94] & 0xC0U) {
    case 0xC0:
        return amount * geometry.heads;
    case 0x40: {
        const unsigned blocks = std::max(1U, geometry.records_per_track(dscb[90], load16(dscb, 86)));
        return (amount + blocks - 1) / blocks;
    }
    default:
        return amount;
    }
}

} // namespace

media::RecordId load_record_id(ByteView bytes, std::size_t at) {
    return {{load16(bytes, at), load16(bytes, at + 2)}, bytes[at + 4]};
}

void store_record_id(std::span<Byte> bytes, std::size_t at, media::RecordId id) {
    store16(bytes, at, id.track.cylinder);
    store16(bytes, at + 2, id.track.head);
    bytes[at + 4] = static_cast<Byte>(id.record);
}

std::optional<Extent> load_extent(const Dscb& dscb, std::size_t at, const media::Geometry& geometry,
                                  unsigned cylinders) {
    if (dscb[at] == 0) {
        return std::nullopt;
    }
    const media::TrackAddress first{load16(dscb, at + 2), load16(dscb, at + 4)};
    const media::TrackAddress last{load16(dscb, at + 6), load16(dscb, at + 8)};
    if (last < first || last.cylinder >= cylinders || std::max(first.head, last.head) >= geometry.heads) {
        throw DataError(fmt::format("the extent from cylinder {} head {} to cylinder {} head {} is not on the pack",
                                    first.cylinder, first.head, last.cylinder, last.head));
    }
    return Extent{geometry.number(first), geometry.number(last) - geometry.number(first) + 1};
}

void store_extent(Dscb& dscb, std::size_t at, const media::Geometry& geometry, Extent extent, std::size_t sequence) {
    const media::TrackAddress first = geometry.address(extent.first);
    const media::TrackAddress last = geometry.address(extent.end() - 1);
    dscb[at] = first.head == 0 && last.head == geometry.heads - 1 ? 0x81 : 0x01;
    dscb[at + 1] = static_cast<Byte>(sequence);
    store16(dscb, at + 2, first.cylinder);
    store16(dscb, at + 4, first.head);
    store16(dscb, at + 6, last.cylinder);
    store16(dscb, at + 8, last.head);
}

Dscb format1::make(const DataSet& data_set, std::string_view serial, const media::Geometry& geometry) {
    Dscb dscb = blank_dscb(1, 0);
    set_name(dscb, data_set.name);
    ebcdic::store(dscb, 45, 6, serial);
    store16(dscb, 51, 1);
    dscb[53] = static_cast<Byte>(data_set.created.year - 1900);
    store16(dscb, 54, static_cast<std::size_t>(data_set.created.day));
    ebcdic::store(dscb, 62, 13, "GLASSHOUSE");
    set_attributes(dscb, data_set.attributes);
    dscb[93] = 0x80; // the last volume of the data set
    dscb[94] = data_set.in_cylinders ? 0xC0 : 0x80;
    store24(dscb, 95, data_set.secondary_tracks / (data_set.in_cylinders ? geometry.heads : 1));
    set_last_used(dscb, {}, geometry.track_capacity);
    return dscb;
}

void format1::set_expiry(Dscb& dscb, OrdinalDate expires) {
    dscb[56] = static_cast<Byte>(expires.year - 1900);
    store16(dscb, 57, static_cast<std::size_t>(expires.day));
}

DataSet format1::decode(const Dscb& dscb, const Dscb* format3, const media::Geometry& geometry, unsigned cylinders) {
    DataSet data_set;
    data_set.name = ebcdic::load(dscb, 0, dscb_key_size);
    data_set.created = {1900 + dscb[53], load16(dscb, 54)};
    data_set.expires = {1900 + dscb[56], load16(dscb, 57)};
    data_set.attributes = {static_cast<Organization>(load16(dscb, 82) & 0xFE00U), RecordFormat::from_code(dscb[84]),
                           load16(dscb, 88), load16(dscb, 86), dscb[90]};
    data_set.secondary_tracks = secondary_tracks(dscb, geometry);
    data_set.in_cylinders = (dscb[94] & 0xC0U) == 0xC0;
    data_set.last_used = Ttr::from_value(load24(dscb, 98));
    try {
        for (std::size_t index = 0; index < (format3 != nullptr ? DataSet::most_extents : extents_held); ++index) {
            const auto extent = index < extents_held
                                    ? load_extent(dscb, 105 + 10 * index, geometry, cylinders)
                                    : load_extent(*format3, list_field(index - extents_held, 10), geometry, cylinders);
            if (extent) {
                data_set.extents.push_back(*extent);
            }
        }
        if (data_set.extents.size() < dscb[59]) {
            throw DataError(fmt::format("the VTOC has only {} of its {} extents", data_set.extents.size(), dscb[59]));
        }
    } catch (const DataError& error) {
        throw DataError(fmt::format("{}: {}", shown(data_set.name), error.what()));
    }
    return data_set;
}

void format1::set_name(Dscb& dscb, std::string_view name) {
    ebcdic::store(dscb, 0, dscb_key_size, name);
}

void format1::set_attributes(Dscb& dscb, const Attributes& attributes) {
    store16(dscb, 82, static_cast<std::size_t>(attributes.organization));
    dscb[84] = attributes.format.code();
    store16(dscb, 86, attributes.block_size);
    store16(dscb, 88, attributes.record_length);
    dscb[90] = static_cast<Byte>(attributes.key_length);
}

void format1::set_last_used(Dscb& dscb, Ttr last_used, std::size_t track_balance) {
    store24(dscb, 98, last_used.value());
    store16(dscb, 101, track_balance);
}

void format1::set_directory_bytes(Dscb& dscb, std::size_t used_in_last_block) {
    dscb[60] = static_cast<Byte>(std::min<std::size_t>(used_in_last_block, 255));
}

void format1::set_extents(Dscb& dscb, Dscb* format3, const media::Geometry& geometry, std::span<const Extent> extents) {
    dscb[59] = static_cast<Byte>(extents.size());
    std::fill_n(&dscb[105], 10 * extents_held, Byte{0});
    if (format3 != nullptr) {
        *format3 = blank_dscb(3, 4);
    }
    for (std::size_t index = 0; index < extents.size(); ++index) {
        if (index < extents_held) {
            store_extent(dscb, 105 + 10 * index, geometry, extents[index], index);
        } else {
            store_extent(*format3, list_field(index - extents_held, 10), geometry, extents[index], index);
        }
    }
}

Dscb format4::make(const media::Geometry& geometry, unsigned cylinders, Extent vtoc) {
    const unsigned primary = std::min(cylinders, media::Geometry::primary_cylinders);
    const unsigned alternates = (cylinders - primary) * geometry.heads;
    Dscb dscb = blank_dscb(4, dscb_key_size);
    store16(dscb, 52, primary);
    store16(dscb, 56, alternates);
    dscb[59] = 1;
    store16(dscb, cylinders_field, cylinders);
    store16(dscb, 64, geometry.heads);
    store16(dscb, 66, geometry.track_capacity);
    dscb[68] = static_cast<Byte>(geometry.record_overhead + geometry.key_overhead);
    dscb[69] = static_cast<Byte>(geometry.key_overhead);
    dscb[70] = static_cast<Byte>(geometry.key_overhead);
    dscb[71] = 0x01; // the tolerance applies
    store16(dscb, 72, geometry.tolerance / 4);
    dscb[74] = static_cast<Byte>(geometry.records_per_track(dscb_key_size, dscb_data_size));
    dscb[75] = static_cast<Byte>(geometry.records_per_track(8, 256));
    store_extent(dscb, extent_field, geometry, vtoc, 0);
    return dscb;
}

Dscb format5::make(const media::Geometry& geometry, std::span<const Extent> areas) {
    Dscb dscb = blank_dscb(5, 4);
    for (std::size_t index = 0; index < areas.size(); ++index) {
        const std::size_t at = list_field(index, 5);
        store16(dscb, at, areas[index].first);
        store16(dscb, at + 2, areas[index].count / geometry.heads);
        dscb[at + 4] = static_cast<Byte>(areas[index].count % geometry.heads);
    }
    return dscb;
}

std::vector<Extent> format5::decode(const Dscb& dscb, const media::Geometry& geometry) {
    std::vector<Extent> areas;
    for (std::size_t index = 0; index < areas_held; ++index) {
        const std::size_t at = list_field(index, 5);
        const Extent area{load16(dscb, at), load16(dscb, at + 2) * geometry.heads + dscb[at + 4]};
        if (area.count > 0) {
            areas.push_back(area);
        }
    }
    return areas;
}

} // namespace glasshouse::dataset
