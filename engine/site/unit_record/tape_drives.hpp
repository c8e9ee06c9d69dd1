#pragma once

#include "engine/s360/devices/tape_drive.hpp"
#include "engine/s360/model50.hpp"
#include "engine/site/attachment.hpp"
#include "engine/view/room.hpp"

namespace glasshouse::site {

/// The 2400s on their one control unit, and the reels that are on them.
class TapeDrives {
public:
    /// Opens the tapes that exist, and changes none. Throws InputError if one cannot be used.
    TapeDrives(Clock& clock, s360::Model50& machine, const std::vector<Attachment>& attachments,
               std::vector<view::Event>& events);

    /// Opens the tapes that were missing, once their files have been made.
    void mount_new_tapes();
    /// Puts every reel on its drive at the load point, as the operator must after power has been off.
    void thread();
    void sync();

    // Each returns a sentence on what was done, or throws Error and leaves the reel that was there.
    std::string apply(const view::MountTape& mount);
    std::string apply(const view::RewindTape& rewind);
    std::string apply(const view::UnloadTape& unload);
    std::string apply(const view::CopyTape& copy);

    std::vector<view::TapeState> states() const;

private:
    struct Station {
        UnitAddress unit;
        s360::TapeDrive* drive;
        std::filesystem::path to_be_made{};
        std::unique_ptr<media::Tape> tape{};

        media::Tape& reel() const;
        void require_idle() const;
        void take_off();
        void put_on(std::unique_ptr<media::Tape> another);
    };

    Station& station(UnitAddress unit);

    const s360::Model50& machine_;
    std::vector<Station> stations_;
};

} // namespace glasshouse::site
