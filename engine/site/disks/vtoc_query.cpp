// DSCBs in words. The fields' names are those of IBM System/360 Operating System: System Control Blocks, GC28-6628.

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/dataset/vtoc/label.hpp"
#include "engine/dataset/vtoc/vtoc.hpp"
#include "engine/site/disks/pack_queries.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

namespace {

using dataset::Dscb;
using DscbFields = std::vector<view::NamedValue>;

std::string dscb_text(const Dscb& dscb, std::size_t at, std::size_t width) {
    return to_utf8(printable(ebcdic::load(dscb, at, width)));
}

std::string dscb_date(const Dscb& dscb, std::size_t at) {
    return load24(dscb, at) == 0 ? "none" : fmt::format("{}, day {}", 1900 + dscb[at], load16(dscb, at + 1));
}

std::string dscb_address(const Dscb& dscb, std::size_t at) {
    const media::RecordId id = dataset::load_record_id(dscb, at);
    return id.record == 0 ? "none"
                          : fmt::format("cylinder {} head {} record {}", id.track.cylinder, id.track.head, id.record);
}

void add_dscb_extent(DscbFields& fields, const Dscb& dscb, std::size_t at) {
    if (dscb[at] != 0) {
        fields.push_back({fmt::format("Extent {}", dscb[at + 1] + 1),
                          fmt::format("cylinder {} head {} to cylinder {} head {}", load16(dscb, at + 2),
                                      load16(dscb, at + 4), load16(dscb, at + 6), load16(dscb, at + 8))});
    }
}

DscbFields format1_fields(const Dscb& dscb) {
    const auto organization = static_cast<dataset::Organization>(load16(dscb, 82) & 0xFE00U);
    const dataset::Ttr last = dataset::Ttr::from_value(load24(dscb, 98));
    DscbFields fields{{"DS1DSSN, volume serial", dscb_text(dscb, 45, 6)},
                      {"DS1CREDT, created", dscb_date(dscb, 53)},
                      {"DS1EXPDT, expires", dscb_date(dscb, 56)},
                      {"DS1NOEPV, extents", std::to_string(dscb[59])},
                      {"DS1SYSCD, system", dscb_text(dscb, 62, 13)},
                      {"DS1DSORG, organisation",
                       fmt::format("{} (X'{:04X}')", dataset::organization_code(organization), load16(dscb, 82))},
                      {"DS1RECFM, record format", dataset::RecordFormat::from_code(dscb[84]).text()},
                      {"DS1BLKL, block size", std::to_string(load16(dscb, 86))},
                      {"DS1LRECL, record length", std::to_string(load16(dscb, 88))},
                      {"DS1KEYL, key length", std::to_string(dscb[90])},
                      {"DS1SCALO, secondary quantity", std::to_string(load24(dscb, 95))},
                      {"DS1LSTAR, last record", fmt::format("track {} record {}", last.track, last.record)},
                      {"DS1TRBAL, bytes left on that track", std::to_string(load16(dscb, 101))}};
    for (std::size_t index = 0; index < dataset::format1::extents_held; ++index) {
        add_dscb_extent(fields, dscb, 105 + 10 * index);
    }
    fields.push_back({"DS1PTRDS, next DSCB", dscb_address(dscb, dataset::dscb_chain_field)});
    return fields;
}

DscbFields format3_fields(const Dscb& dscb) {
    DscbFields fields;
    // Four are in the key, and the other nine follow the format byte.
    for (std::size_t index = 0; index < 13; ++index) {
        add_dscb_extent(fields, dscb, (index < 4 ? 4 : 5) + 10 * index);
    }
    return fields;
}

DscbFields format4_fields(const Dscb& dscb) {
    namespace f4 = dataset::format4;
    DscbFields fields{
        {"DS4HPCHR, last format 1", dscb_address(dscb, f4::last_format1_field)},
        {"DS4DSREC, free DSCBs", std::to_string(load16(dscb, f4::free_dscbs_field))},
        {"DS4VTOCI, indicators", fmt::format("X'{:02X}'", dscb[f4::indicators_field])},
        {"DS4DEVSZ, device size", fmt::format("{} cylinders of {} tracks", load16(dscb, f4::cylinders_field),
                                              load16(dscb, f4::cylinders_field + 2))},
        {"DS4DEVTK, track length", std::to_string(load16(dscb, 66))},
        {"DS4DEVDT, DSCBs a track", std::to_string(dscb[74])},
        {"DS4DEVDB, directory blocks a track", std::to_string(dscb[75])}};
    add_dscb_extent(fields, dscb, f4::extent_field);
    return fields;
}

DscbFields format5_fields(const Dscb& dscb, const media::Geometry& geometry) {
    DscbFields fields;
    for (const dataset::Extent& area : dataset::format5::decode(dscb, geometry)) {
        const media::TrackAddress first = geometry.address(area.first);
        fields.push_back({"DS5AVEXT, free",
                          fmt::format("{} tracks from cylinder {} head {}", area.count, first.cylinder, first.head)});
    }
    fields.push_back({"DS5PTRDS, next DSCB", dscb_address(dscb, dataset::dscb_chain_field)});
    return fields;
}

view::VtocEntry describe_dscb(const Dscb& dscb, media::RecordId address, const media::Geometry& geometry) {
    const auto entry = [&](const std::string& what, DscbFields fields) {
        return view::VtocEntry{geometry.number(address.track), address.record,
                               fmt::format("Format {}: {}", dataset::dscb_format(dscb), what), std::move(fields)};
    };
    switch (dataset::dscb_format(dscb)) {
    case 1:
        return entry(dscb_text(dscb, 0, dataset::dscb_key_size), format1_fields(dscb));
    case 2:
        return entry("the indexes of an indexed sequential data set", {});
    case 3:
        return entry("more extents", format3_fields(dscb));
    case 4:
        return entry("the VTOC itself", format4_fields(dscb));
    case 5:
        return entry("free space", format5_fields(dscb, geometry));
    case 6:
        return entry("shared cylinders", {});
    default:
        return entry("no known format", {});
    }
}

} // namespace

view::VtocContents answer(const view::ReadVtoc& query, media::Pack& pack) {
    view::VtocContents contents{query.unit};
    try {
        dataset::PackTracks tracks(pack);
        const auto label = dataset::read_label(tracks);
        if (!label) {
            throw dataset::DataError("the pack has no volume label");
        }
        const dataset::Vtoc vtoc(tracks, label->vtoc);
        for (std::size_t slot = 0; slot < vtoc.size(); ++slot) {
            if (dataset::dscb_format(vtoc.at(slot)) != 0) {
                contents.entries.push_back(describe_dscb(vtoc.at(slot), vtoc.address(slot), pack.geometry()));
            }
        }
    } catch (const Error& fault) {
        contents.fault = fault.what();
    }
    return contents;
}

} // namespace glasshouse::site
