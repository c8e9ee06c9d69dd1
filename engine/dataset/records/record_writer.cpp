#include "engine/dataset/records/record_writer.hpp"

#include "engine/dataset/records/track_filler.hpp"
#include "engine/dataset/shown_name.hpp"

#include <fmt/core.h>

namespace glasshouse::dataset {

namespace {

/// Some systems count the end-of-file record as the last one used.
Ttr last_data_block(Volume& volume, const DataSet& data_set) {
    Ttr last = data_set.last_used;
    if (last.record > 0) {
        const media::TrackRef track = volume.read_track(data_set, last.track);
        if (last.record < track->record_count() && track->record(last.record).end_of_file()) {
            --last.record;
        }
    }
    return last;
}

} // namespace

RecordWriter::RecordWriter(Volume& volume, std::string_view name, WriteFrom from, unsigned keep_free)
    : volume_(volume), name_(name), keep_free_(keep_free), blocker_(volume.get(name).attributes),
      tracks_(volume.get(name).tracks()) {
    const DataSet& data_set = volume.get(name);
    if (data_set.attributes.organization == Organization::partitioned) {
        throw DataError(fmt::format("{}: it is partitioned, so a member must be named", shown(name)));
    }
    if (data_set.attributes.block_size > volume.geometry().track_capacity) {
        throw DataError(fmt::format("{}: a {} track cannot hold a block of {} bytes", shown(name),
                                    volume.geometry().name, data_set.attributes.block_size));
    }
    filler_ =
        std::make_unique<TrackFiller>(volume, name, from == WriteFrom::end ? last_data_block(volume, data_set) : Ttr{});
    if (from == WriteFrom::start) {
        volume.restamp(name);
    }
}

RecordWriter::~RecordWriter() = default;

// Space is claimed record by record, so that a flush always has room.
GrowResult RecordWriter::put(ByteView record) {
    const bool same_block = blocker_.has_room_for(record);
    std::size_t size = std::max(blocker_.block().size(), blocker_.prefix_size());
    Placement placement = filler_->placement();
    if (!same_block) {
        placement.place(0, size);
        size = blocker_.prefix_size();
    }
    placement.place(0, size + blocker_.size_of(record));
    if (placement.tracks() > tracks_) {
        if (const GrowResult result = volume_.grow(name_, placement.tracks(), keep_free_);
            result != GrowResult::grown) {
            return result;
        }
        tracks_ = volume_.get(name_).tracks();
    }
    if (!same_block) {
        filler_->append({}, blocker_.block());
        blocker_.clear();
    }
    blocker_.add(record);
    flushed_ = false;
    return GrowResult::grown;
}

// The ending is written from a copy, and what is put next writes over it: flushing leaves no short blocks behind.
void RecordWriter::flush() {
    if (flushed_) {
        return;
    }
    TrackFiller ending = *filler_;
    if (!blocker_.block().empty()) {
        ending.append({}, blocker_.block());
    }
    const Placement data_end = ending.placement();
    tracks_ = volume_.get(name_).tracks();
    // The end of the last extent serves as an end of file too.
    if (Placement(data_end).place(0, 0).track < tracks_) {
        ending.append({}, {});
    }
    ending.write_out();
    volume_.set_last_used(name_, data_end.last(), data_end.balance());
    flushed_ = true;
}

} // namespace glasshouse::dataset
