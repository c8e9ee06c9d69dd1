#include "engine/site/disks/arm_watch.hpp"

#include <cmath>
#include <utility>

namespace glasshouse::site {

namespace {

using VisitKind = s360::DiskVisit::Kind;

constexpr std::size_t most_visits_waiting = 8192;
constexpr std::size_t most_visits_a_frame = 256;
/// A change counts when its last write ends, or after this many on a drive that is never free of writes.
constexpr std::size_t most_writes_uncounted = 128;

} // namespace

ArmWatch::ArmWatch(Timeline& devices, const media::Geometry& geometry)
    : devices_(devices), geometry_(geometry), timer_(devices, [this] { finish_due(); }) {}

void ArmWatch::add(const s360::DiskVisit& visit) {
    // A visit can end before an earlier one only if a reset has made the drive forget that one.
    while (!waiting_.empty() && (visit.ends < waiting_.back().ends || waiting_.size() >= most_visits_waiting)) {
        finish_first();
    }
    waiting_.push_back(visit);
    writes_waiting_ += visit.kind == VisitKind::write ? 1U : 0U;
    timer_.start_at(std::max(waiting_.front().ends, devices_.now()));
}

void ArmWatch::retract() {
    while (!waiting_.empty()) {
        finish_first();
    }
    timer_.cancel();
    ended_.clear();
    cylinder_ = 0;
    moved_ = false;
}

void ArmWatch::finish_due() {
    while (!waiting_.empty() && waiting_.front().ends <= devices_.now()) {
        finish_first();
    }
    if (!waiting_.empty()) {
        timer_.start_at(waiting_.front().ends);
    }
}

void ArmWatch::finish_first() {
    const s360::DiskVisit visit = waiting_.front();
    waiting_.pop_front();
    moved_ = moved_ || cylinder_ != visit.track.cylinder;
    cylinder_ = visit.track.cylinder;
    if (visit.kind == VisitKind::seek) {
        return;
    }
    const view::TrackVisit ended{geometry_.number(visit.track), visit.kind == VisitKind::write};
    if (ended_.empty() || ended_.back() != ended) {
        ended_.push_back(ended);
    }
    if (ended_.size() > most_visits_a_frame) {
        ended_.pop_front();
    }
    if (ended.write && (--writes_waiting_ == 0 || ++writes_uncounted_ >= most_writes_uncounted)) {
        writes_uncounted_ = 0;
        ++changes_;
    }
}

void ArmWatch::report(view::DriveState& state) {
    state.arm_cylinder = cylinder_;
    state.seeking = std::exchange(moved_, false);
    if (!waiting_.empty() && waiting_.front().track.cylinder != cylinder_) {
        const s360::DiskVisit& next = waiting_.front();
        const Duration journey = std::max(next.arrives - next.leaves, Duration(1));
        const double share = std::chrono::duration<double>(devices_.now() - next.leaves) / journey;
        state.arm_cylinder =
            static_cast<unsigned>(std::lround(std::lerp(cylinder_, next.track.cylinder, std::clamp(share, 0.0, 1.0))));
        state.seeking = state.seeking || (share >= 0 && share < 1);
    }
    state.visits.assign(ended_.begin(), ended_.end());
    ended_.clear();
    state.changes += changes_;
}

} // namespace glasshouse::site
