#include "engine/site/disks/pack_queries.hpp"

#include "engine/conversation/user_library.hpp"
#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"
#include "engine/dataset/directory.hpp"
#include "engine/dataset/records/transfer.hpp"
#include "engine/dataset/vtoc/label.hpp"

#include <fmt/core.h>

namespace glasshouse::site {

namespace {

using AreaKind = view::PackArea::Kind;

view::PackArea area_of(const dataset::DataSet& data_set) {
    const dataset::Attributes& attributes = data_set.attributes;
    view::PackArea area{to_utf8(printable(data_set.name))};
    area.tracks = data_set.tracks();
    area.tracks_used = area.tracks;
    if (attributes.organization == dataset::Organization::sequential ||
        attributes.organization == dataset::Organization::partitioned) {
        area.kind =
            attributes.organization == dataset::Organization::sequential ? AreaKind::sequential : AreaKind::library;
        area.tracks_used = std::min(data_set.tracks_used(), area.tracks);
    }
    for (const dataset::Extent& extent : data_set.extents) {
        area.extents.push_back({extent.first, extent.count});
    }
    area.description =
        fmt::format("DSORG={} RECFM={} LRECL={} BLKSIZE={}", dataset::organization_code(attributes.organization),
                    attributes.format.text(), attributes.record_length, attributes.block_size);
    return area;
}

/// With no VTOC to say who owns the tracks, each is judged by what is on it.
void survey_tracks(media::Pack& pack, view::PackContents& contents) {
    view::PackArea written{"Tracks with records", AreaKind::written};
    view::PackArea damaged{"Damaged tracks", AreaKind::damaged};
    for (unsigned number = 0; number < pack.cylinders() * pack.geometry().heads; ++number) {
        const media::TrackRef track = pack.read(pack.geometry().address(number));
        if (!track->damaged() && track->record_count() <= 1) {
            ++contents.free_tracks;
            continue;
        }
        view::PackArea& area = track->damaged() ? damaged : written;
        if (area.extents.empty() || area.extents.back().first + area.extents.back().count != number) {
            area.extents.push_back({number, 0});
        }
        ++area.extents.back().count;
        area.tracks_used = ++area.tracks;
    }
    for (const view::PackArea& area : {written, damaged}) {
        if (area.tracks > 0) {
            contents.areas.push_back(area);
        }
    }
}

/// How far into the data set a record starts, or with `record` one past the last, where the track's records end.
double position_of(const media::Track& track, dataset::Ttr place) {
    const std::size_t ahead =
        place.record < track.record_count() ? track.space_before(place.record) : track.length() - track.balance();
    return place.track + std::min(1.0, static_cast<double>(ahead) / static_cast<double>(track.length()));
}

double position_after(dataset::Volume& volume, const dataset::DataSet& library, dataset::Ttr place) {
    return position_of(*volume.read_track(library, place.track), {place.track, place.record + 1});
}

view::MemberPlace place_of(dataset::Volume& volume, const dataset::DataSet& library, const dataset::Member& member) {
    view::MemberPlace place{to_utf8(printable(member.name))};
    place.stretch.from = position_of(*volume.read_track(library, member.start.track), member.start);
    place.track = library.track_number(member.start.track).value_or(0);
    place.record = member.start.record;
    for (dataset::Ttr at = member.start; at.track < library.tracks(); at = {at.track + 1, 1}) {
        const media::TrackRef track = volume.read_track(library, at.track);
        for (; at.record < track->record_count(); ++at.record, ++place.blocks) {
            if (track->record(at.record).end_of_file()) {
                place.stretch.to = position_after(volume, library, at);
                return place;
            }
        }
    }
    throw dataset::DataError(fmt::format("member {} has no end", place.name));
}

/// A record of a CRJE library starts with its line number, and under SEQ ends with it too.
void drop_line_number(Bytes& record) {
    constexpr std::ptrdiff_t digits = conversation::LineNumber::digits;
    if (record.size() == digits + conversation::DirectoryEntry::card_width) {
        if (std::equal(record.begin(), record.begin() + digits, record.end() - digits) &&
            std::all_of(record.begin(), record.begin() + digits, [](Byte code) { return code >= 0xF0; })) {
            record.erase(record.end() - digits, record.end());
        }
        record.erase(record.begin(), record.begin() + digits);
    }
}

} // namespace

std::string serial_of(media::Pack& pack) {
    dataset::PackTracks tracks(pack);
    try {
        const auto label = dataset::read_label(tracks);
        return label ? to_utf8(printable(label->serial)) : std::string();
    } catch (const Error&) {
        return {};
    }
}

view::PackContents answer(const view::ReadPack& query, media::Pack& pack) {
    view::PackContents contents{query.unit, pack.path().string()};
    try {
        try {
            dataset::PackTracks tracks(pack);
            const dataset::Volume volume(tracks);
            const dataset::Extent vtoc = volume.vtoc_extent();
            contents.areas = {{"Volume label", AreaKind::label, {{0, 1}}, 1, 1, "IPL records and VOL1"},
                              {"VTOC",
                               AreaKind::vtoc,
                               {{vtoc.first, vtoc.count}},
                               vtoc.count,
                               vtoc.count,
                               fmt::format("Volume table of contents, with {} free DSCBs", volume.free_dscbs())}};
            for (const dataset::DataSet* data_set : volume.list()) {
                contents.areas.push_back(area_of(*data_set));
            }
            contents.free_tracks = volume.free_tracks();
        } catch (const dataset::DataError& fault) {
            contents.fault = fault.what();
            survey_tracks(pack, contents);
        }
    } catch (const Error& fault) {
        contents.fault = fault.what();
    }
    return contents;
}

view::LibraryContents answer(const view::ReadLibrary& query, media::Pack& pack) {
    view::LibraryContents contents{query.unit, query.name};
    try {
        dataset::PackTracks tracks(pack);
        dataset::Volume volume(tracks);
        const dataset::Library library(volume, from_utf8(query.name).value_or(""));
        const dataset::DataSet& data_set = library.data_set();
        dataset::Directory directory(volume, data_set);
        contents.directory.to = position_after(volume, data_set, directory.end());
        contents.used.to = position_after(volume, data_set, std::max(directory.end(), data_set.last_used));
        for (const dataset::Member& member : directory.members()) {
            contents.members.push_back(place_of(volume, data_set, member));
        }
    } catch (const Error& fault) {
        contents.fault = fault.what();
    }
    return contents;
}

view::TextContents answer(const view::ReadText& query, media::Pack& pack) {
    view::TextContents contents{query.unit, query.name};
    try {
        dataset::PackTracks tracks(pack);
        dataset::Volume volume(tracks);
        // Other systems make names that ours would not, so they are taken as they come.
        const std::string whole = from_utf8(query.name).value_or("");
        const std::size_t open = whole.ends_with(')') ? whole.find('(') : std::string::npos;
        const dataset::QualifiedName name{
            whole.substr(0, open), open == std::string::npos ? "" : whole.substr(open + 1, whole.size() - open - 2)};
        std::vector<Bytes> records = dataset::read_records(volume, name);
        if (name.data_set.starts_with(conversation::UserLibrary::data_set_name(""))) {
            std::ranges::for_each(records, drop_line_number);
        }
        for (const Bytes& record : records) {
            const std::string text = ebcdic::decode(record);
            contents.unprintable +=
                static_cast<std::size_t>(std::ranges::count(printable(text), ' ') - std::ranges::count(text, ' '));
        }
        contents.text = dataset::records_as_text(records);
    } catch (const Error& fault) {
        contents.fault = fault.what();
    }
    return contents;
}

view::TrackContents answer(const view::ReadTrack& query, media::Pack& pack) {
    const auto copied = [](ByteView bytes) { return Bytes(bytes.begin(), bytes.end()); };
    view::TrackContents contents{query.unit, query.track};
    try {
        const media::TrackRef track = pack.read(pack.geometry().address(query.track));
        contents.home_address = copied(track->home_address());
        if (track->damaged()) {
            contents.fault = "the track is damaged: its count fields do not lead to its end";
            contents.records.push_back({"unreadable", 0, {}, {}, copied(track->slot())});
            return contents;
        }
        for (std::size_t index = 0; index < track->record_count(); ++index) {
            const media::Record record = track->record(index);
            contents.records.push_back(
                {fmt::format("{:04X} {:04X} {:02X}", record.id.track.cylinder, record.id.track.head, record.id.record),
                 record.id.record, copied(record.count), copied(record.key), copied(record.data)});
        }
        contents.bytes_free = track->balance();
    } catch (const Error& fault) {
        contents.fault = fault.what();
    }
    return contents;
}

} // namespace glasshouse::site
