#include "engine/dataset/records/track_filler.hpp"

#include "engine/dataset/shown_name.hpp"

#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

media::Track track_up_to(Volume& volume, const DataSet& data_set, Ttr last) {
    if (last.record == 0) {
        return {volume.geometry(), volume.address_of(data_set, last.track)};
    }
    media::Track track = *volume.read_track(data_set, last.track);
    if (last.record >= track.record_count()) {
        throw DataError(fmt::format("{}: its last record is not where the VTOC says", shown(data_set.name)));
    }
    track.truncate(last.record + 1);
    return track;
}

} // namespace

Placement::Placement(const media::Geometry& geometry, Ttr last, const media::Track& track)
    : geometry_(&geometry), last_(last), used_(track.space_before(last.record + 1) - geometry.space_for(0, 8)) {}

Ttr Placement::place(std::size_t key_length, std::size_t data_length) {
    if (used_ + geometry_->space_for_last(key_length, data_length) > geometry_->track_capacity) {
        last_ = {last_.track + 1, 0};
        used_ = 0;
    }
    used_ += geometry_->space_for(key_length, data_length);
    ++last_.record;
    return last_;
}

TrackFiller::TrackFiller(Volume& volume, std::string_view name, Ttr after)
    : volume_(&volume), name_(name), track_(track_up_to(volume, volume.get(name), after)),
      placement_(volume.geometry(), after, track_) {}

Ttr TrackFiller::append(ByteView key, ByteView data) {
    Placement next = placement_;
    const Ttr place = next.place(key.size(), data.size());
    const media::TrackAddress address = volume_->address_of(volume_->get(name_), place.track);
    if (place.track != placement_.last().track) {
        write_out();
        track_ = media::Track(volume_->geometry(), address);
    }
    if (!track_.append({address, place.record}, key, data)) {
        throw DataError(fmt::format("{}: a block of {} bytes is longer than a track", shown(name_), data.size()));
    }
    placement_ = next;
    return place;
}

void TrackFiller::write_out() {
    volume_->write_track(volume_->get(name_), placement_.last().track, track_);
}

} // namespace glasshouse::dataset
