#include "engine/os/jobs/queue/former_contents.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/dataset/records/track_filler.hpp"
#include "engine/os/jobs/queue/spool.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os::spool {

namespace {

using dataset::DataSet;
using dataset::Volume;

/// The first record of a copy. The copied tracks follow its track, and the copy's label has the original's attributes.
struct Origin {
    static constexpr std::size_t size = 60;

    std::string serial;
    std::string name;
    dataset::Ttr last_used;
    unsigned first_track = 0;
    unsigned tracks = 0;
    std::size_t balance = 0;

    static Origin of(Volume& work, const DataSet& copy) {
        const media::TrackRef track = work.read_track(copy, 0);
        if (track->record_count() < 2 || track->record(1).data.size() != size) {
            throw dataset::DataError(fmt::format("{}: it does not say what it is a copy of", copy.name));
        }
        const ByteView bytes = track->record(1).data;
        return {ebcdic::load(bytes, 0, 6), ebcdic::load(bytes, 6, 44), dataset::Ttr::from_value(load32(bytes, 50)),
                load16(bytes, 54),         load16(bytes, 56),          load16(bytes, 58)};
    }

    Bytes bytes() const {
        Bytes record(size);
        ebcdic::store(record, 0, 6, serial);
        ebcdic::store(record, 6, 44, name);
        store32(record, 50, last_used.value());
        store16(record, 54, first_track);
        store16(record, 56, tracks);
        store16(record, 58, balance);
        return record;
    }
};

std::string copies_prefix(JobNumber job) {
    return job_prefix(job) + 'F';
}

void copy_track(const media::Track& from, Volume& volume, const DataSet& data_set, unsigned number) {
    const media::TrackAddress address = volume.address_of(data_set, number);
    media::Track track(volume.geometry(), address);
    for (std::size_t index = 1; index < from.record_count(); ++index) {
        const media::Record record = from.record(index);
        track.append({address, record.id.record}, record.key, record.data);
    }
    volume.write_track(data_set, number, std::move(track));
}

Origin origin_for(Volume& volume, const DataSet& data_set, Overwriting overwriting) {
    const dataset::Ttr last = data_set.last_used;
    const bool direct = data_set.attributes.organization == dataset::Organization::direct;
    // The end-of-file record may be on the track after the last block.
    const unsigned end = direct ? data_set.tracks() : std::min(data_set.tracks(), last.track + 2);
    const unsigned first = overwriting == Overwriting::only_the_end ? last.track : 0;
    const media::TrackRef last_track = volume.read_track(data_set, last.track);
    const bool found = last.record < last_track->record_count();
    const std::size_t balance = found ? dataset::Placement(volume.geometry(), last, *last_track).balance() : 0;
    return {volume.serial(), data_set.name, last, first, end - first, balance};
}

bool put_back(Volume& work, const DataSet& copy, const Origin& origin, Volume* volume) {
    // Only CLOSE gives tracks back, so a data set that cannot have them again is whole as it is.
    if (volume == nullptr || volume->find(origin.name) == nullptr ||
        volume->grow(origin.name, origin.first_track + origin.tracks) != dataset::GrowResult::grown) {
        return false;
    }
    for (unsigned track = 0; track < origin.tracks; ++track) {
        copy_track(*work.read_track(copy, 1 + track), *volume, volume->get(origin.name), origin.first_track + track);
    }
    volume->set_attributes(origin.name, copy.attributes);
    volume->set_last_used(origin.name, origin.last_used, origin.balance);
    return true;
}

} // namespace

bool keep_former_contents(Volume& work, JobNumber job, Volume& volume, std::string_view name, Overwriting overwriting,
                          OrdinalDate today) {
    const std::vector<const DataSet*> copies = work.list(copies_prefix(job));
    const DataSet& data_set = volume.get(name);
    if (data_set.tracks() == 0 || std::ranges::any_of(copies, [&](const DataSet* copy) {
            const Origin origin = Origin::of(work, *copy);
            return origin.serial == volume.serial() && origin.name == name;
        })) {
        return true;
    }
    const Origin origin = origin_for(volume, data_set, overwriting);
    std::vector<media::TrackRef> tracks;
    for (unsigned track = 0; track < origin.tracks; ++track) {
        tracks.push_back(volume.read_track(data_set, origin.first_track + track));
    }
    std::string copy_name;
    for (std::size_t number = 0; copy_name.empty() || work.find(copy_name) != nullptr; ++number) {
        copy_name = fmt::format("{}{:05}", copies_prefix(job), number);
    }
    if (work.allocate(copy_name, data_set.attributes, {1 + origin.tracks}, today, 3 * quantum(work)) !=
        dataset::AllocateResult::allocated) {
        return false;
    }
    dataset::TrackFiller heading(work, copy_name, {});
    heading.append({}, origin.bytes());
    heading.write_out();
    for (unsigned track = 0; track < origin.tracks; ++track) {
        copy_track(*tracks[track], work, work.get(copy_name), 1 + track);
    }
    return true;
}

void drop_former_contents(Volume& work, JobNumber job,
                          const std::function<bool(const DataSetLocation&)>& still_needed) {
    for (const DataSet* const copy : work.list(copies_prefix(job))) {
        if (still_needed) {
            if (const Origin origin = Origin::of(work, *copy); still_needed({origin.serial, origin.name})) {
                continue;
            }
        }
        work.scratch(std::string(copy->name));
    }
}

std::vector<std::string> put_back_former_contents(Volume& work, JobNumber job, dataset::MountedVolumes& volumes) {
    std::vector<std::string> names;
    for (const DataSet* const copy : work.list(copies_prefix(job))) {
        try {
            if (const Origin origin = Origin::of(work, *copy);
                put_back(work, *copy, origin, volumes.find(origin.serial))) {
                names.push_back(origin.name);
            }
        } catch (const dataset::DataError&) {
            // A damaged or protected pack must not keep the system from starting; the job's messages omit the name.
        }
    }
    return names;
}

} // namespace glasshouse::os::spool
