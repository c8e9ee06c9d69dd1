#pragma once

#include "engine/dataset/volume.hpp"

namespace glasshouse::dataset {

/// Works out where records would go in a data set, without writing any.
class Placement {
public:
    /// At the start of the data set.
    explicit Placement(const media::Geometry& geometry) : geometry_(&geometry) {}
    /// After a record of this track.
    Placement(const media::Geometry& geometry, Ttr last, const media::Track& track);

    Ttr place(std::size_t key_length, std::size_t data_length);
    Ttr last() const { return last_; }
    unsigned tracks() const { return last_.track + 1; }
    std::size_t balance() const { return geometry_->track_capacity - std::min(geometry_->track_capacity, used_); }

private:
    const media::Geometry* geometry_;
    Ttr last_;
    std::size_t used_ = 0;
};

/// Writes records one after another, a whole track at a time. The caller makes sure that the tracks are allocated.
class TrackFiller {
public:
    /// The new records follow `after`, and what followed it on its track is erased.
    TrackFiller(Volume& volume, std::string_view name, Ttr after);

    const Placement& placement() const { return placement_; }
    /// Throws DataError if no track holds such a record.
    Ttr append(ByteView key, ByteView data);
    /// Writes the track that is being filled.
    void write_out();

private:
    Volume* volume_;
    std::string name_;
    media::Track track_;
    Placement placement_;
};

} // namespace glasshouse::dataset
