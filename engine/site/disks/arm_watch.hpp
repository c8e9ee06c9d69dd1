#pragma once

#include "engine/s360/devices/disk/disk_drive.hpp"
#include "engine/view/disks.hpp"

#include <deque>

namespace glasshouse::site {

/// Follows a drive's work as its time comes, for the pack view. Our software books all of a command's accesses at
/// once, so they wait here until the arm would have made them.
class ArmWatch {
public:
    ArmWatch(Timeline& devices, const media::Geometry& geometry);

    void add(const s360::DiskVisit& visit);
    /// Writes are booked that have not been made yet. `changes` will count them.
    bool writing() const { return writes_waiting_ > 0; }
    /// Ends all that is waiting, and draws the arm back.
    void retract();
    /// Fills in the arm and the visits, and adds to `changes`.
    void report(view::DriveState& state);

private:
    void finish_first();
    void finish_due();

    Timeline& devices_;
    const media::Geometry& geometry_;
    Timer timer_;
    std::deque<s360::DiskVisit> waiting_;
    std::deque<view::TrackVisit> ended_;
    unsigned cylinder_ = 0;
    bool moved_ = false;
    std::size_t writes_waiting_ = 0;
    std::size_t writes_uncounted_ = 0;
    std::uint64_t changes_ = 0;
};

} // namespace glasshouse::site
