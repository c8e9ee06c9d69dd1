#include "engine/dataset/check.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/catalog.hpp"
#include "engine/dataset/directory.hpp"
#include "engine/dataset/shown_name.hpp"
#include "engine/dataset/vtoc/label.hpp"
#include "engine/dataset/vtoc/vtoc.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

using Faults = std::vector<std::string>;

std::optional<std::string> track_fault(const media::Track& track, media::TrackAddress address) {
    if (track.damaged()) {
        return "its records cannot be told apart";
    }
    if (media::TrackAddress{load16(track.home_address(), 1), load16(track.home_address(), 3)} != address) {
        return "it has a wrong home address";
    }
    if (track.record_count() == 0) {
        return "it has no record 0";
    }
    for (unsigned index = 0; index < track.record_count(); ++index) {
        if (track.record(index).id != media::RecordId{address, index}) {
            return fmt::format("record {} has a wrong count field", index);
        }
    }
    return track.overfull() ? std::optional<std::string>("it holds more than a real track can") : std::nullopt;
}

void check_tracks(TrackAccess& tracks, Faults& faults) {
    for (unsigned number = 0; number < tracks.cylinders() * tracks.geometry().heads; ++number) {
        const media::TrackAddress address = tracks.geometry().address(number);
        if (const auto fault = track_fault(*tracks.read(address), address)) {
            faults.push_back(fmt::format("cylinder {} head {}: {}", address.cylinder, address.head, *fault));
        }
    }
}

void check_overlaps(const Volume& volume, Faults& faults) {
    std::vector<std::pair<Extent, std::string_view>> owned{{{0, 1}, "the label"}, {volume.vtoc_extent(), "the VTOC"}};
    for (const DataSet* const data_set : volume.list()) {
        for (const Extent& extent : data_set->extents) {
            owned.emplace_back(extent, data_set->name);
        }
    }
    std::ranges::sort(owned, {}, [](const auto& piece) { return piece.first.first; });
    std::size_t furthest = 0;
    for (std::size_t index = 1; index < owned.size(); ++index) {
        if (owned[index].first.first < owned[furthest].first.end()) {
            faults.push_back(fmt::format("{} and {} overlap at track {}", shown(owned[furthest].second),
                                         shown(owned[index].second), owned[index].first.first));
        }
        furthest = owned[index].first.end() > owned[furthest].first.end() ? index : furthest;
    }
}

std::vector<unsigned> sorted_tracks(const std::vector<Extent>& extents) {
    std::vector<unsigned> numbers;
    for (const Extent& extent : extents) {
        for (unsigned number = extent.first; number < extent.first + std::min(extent.count, 5000U); ++number) {
            numbers.push_back(number);
        }
    }
    std::ranges::sort(numbers);
    return numbers;
}

void check_vtoc(Volume& volume, Faults& faults) {
    const Vtoc vtoc(volume.tracks(), read_label(volume.tracks())->vtoc);
    std::set<std::string> names;
    for (std::size_t slot = 0; slot < vtoc.size(); ++slot) {
        const std::string name = ebcdic::load(vtoc.at(slot), 0, dscb_key_size);
        if (dscb_format(vtoc.at(slot)) == 1 && !names.insert(name).second) {
            faults.push_back(fmt::format("{}: the name is in the VTOC twice", shown(name)));
        }
    }
    // A system that does not keep the free space does not keep the count either.
    const auto listed = vtoc.listed_free_space();
    if (listed && sorted_tracks(*listed) != sorted_tracks(volume.free_extents())) {
        faults.emplace_back("the free space that the VTOC lists is not what the data sets leave");
    }
    if (listed && load16(vtoc.at(0), format4::free_dscbs_field) != vtoc.free_count()) {
        faults.emplace_back("the VTOC's count of free DSCBs is wrong");
    }
}

void check_library(Volume& volume, const DataSet& data_set, Faults& faults) {
    Directory directory(volume, data_set);
    for (const Member& member : directory.members()) {
        bool within = member.start > directory.end() && member.start.record > 0 && member.start <= data_set.last_used &&
                      member.start.record < volume.read_track(data_set, member.start.track)->record_count();
        if (within) {
            RecordReader reader(volume, data_set.name, {member.start, 0});
            while (reader.next()) {
            }
            within = reader.position().block.track < data_set.tracks();
        }
        if (!within) {
            faults.push_back(fmt::format("{}({}): the member is not within the used part of the library",
                                         shown(data_set.name), shown(member.name)));
        }
    }
}

void check_data_set(Volume& volume, const DataSet& data_set, Faults& faults) {
    if (data_set.tracks_used() > data_set.tracks()) {
        faults.push_back(fmt::format("{}: its last record lies beyond its extents", shown(data_set.name)));
    } else if (data_set.name == Catalog::data_set_name) {
        Catalog(volume).list();
    } else if (data_set.attributes.organization == Organization::partitioned) {
        check_library(volume, data_set, faults);
    } else if (data_set.attributes.organization == Organization::sequential && data_set.tracks_used() > 0 &&
               !data_set.attributes.format.standard_or_spanned) {
        RecordReader reader(volume, data_set.name);
        while (reader.position().block <= data_set.last_used && reader.next()) {
        }
    }
}

} // namespace

std::vector<std::string> check_volume(TrackAccess& tracks) {
    Faults faults;
    check_tracks(tracks, faults);
    std::optional<Volume> volume;
    try {
        volume.emplace(tracks);
    } catch (const DataError& error) {
        faults.emplace_back(error.what());
        return faults;
    }
    check_overlaps(*volume, faults);
    check_vtoc(*volume, faults);
    for (const DataSet* const data_set : volume->list()) {
        try {
            check_data_set(*volume, *data_set, faults);
        } catch (const DataError& error) {
            faults.emplace_back(error.what());
        }
    }
    return faults;
}

} // namespace glasshouse::dataset
