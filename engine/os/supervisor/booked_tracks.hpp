#pragma once

#include "engine/dataset/track_access.hpp"
#include "engine/os/supervisor/dispatcher.hpp"
#include "engine/os/supervisor/installation.hpp"

namespace glasshouse::os {

/// Our software's way to a pack: an access completes at once, and its seek and rotation are booked on the drive.
class BookedTracks : public dataset::PackTracks {
public:
    BookedTracks(const MountedPack& mounted, Dispatcher& dispatcher)
        : PackTracks(*mounted.pack), book_(mounted.book), dispatcher_(dispatcher) {}

    media::TrackRef read(media::TrackAddress address) override {
        dispatcher_.book(book_(address, s360::DiskVisit::Kind::read));
        return PackTracks::read(address);
    }

    void write(media::TrackAddress address, media::Track track) override {
        PackTracks::write(address, std::move(track));
        dispatcher_.book(book_(address, s360::DiskVisit::Kind::write));
    }

private:
    std::function<Time(media::TrackAddress, s360::DiskVisit::Kind)> book_;
    Dispatcher& dispatcher_;
};

} // namespace glasshouse::os
