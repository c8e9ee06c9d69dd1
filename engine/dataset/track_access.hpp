#pragma once

#include "engine/core/error.hpp"
#include "engine/media/pack.hpp"

namespace glasshouse::dataset {

/// What is on the pack is not what its label, VTOC or attributes promise: a disk error, to the user.
class DataError : public Error {
public:
    using Error::Error;
};

/// The way to a pack's tracks. Every call is one visit of the arm, and completes at once.
class TrackAccess {
public:
    virtual ~TrackAccess() = default;

    virtual const media::Geometry& geometry() const = 0;
    virtual unsigned cylinders() const = 0;
    virtual bool read_only() const = 0;
    virtual media::TrackRef read(media::TrackAddress address) = 0;
    virtual void write(media::TrackAddress address, media::Track track) = 0;
};

/// Straight to a pack, with no drive.
class PackTracks : public TrackAccess {
public:
    explicit PackTracks(media::Pack& pack) : pack_(pack) {}

    const media::Geometry& geometry() const override { return pack_.geometry(); }
    unsigned cylinders() const override { return pack_.cylinders(); }
    bool read_only() const override { return pack_.read_only(); }
    media::TrackRef read(media::TrackAddress address) override { return pack_.read(address); }
    void write(media::TrackAddress address, media::Track track) override {
        if (pack_.read_only()) {
            throw DataError("the volume is write-protected");
        }
        pack_.write(address, std::move(track));
    }

private:
    media::Pack& pack_;
};

} // namespace glasshouse::dataset
