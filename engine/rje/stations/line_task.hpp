#pragma once

#include "engine/os/lines/bsc_line.hpp"
#include "engine/rje/stations/station_session.hpp"

namespace glasshouse::rje {

/// The task of one line: it answers calls, and decides whose turn it is. Nothing is acknowledged or sent until all that
/// it has written on the packs is safe.
class LineTask {
public:
    /// `stopped` is called when the line has come to rest after `stop`.
    LineTask(CentralSite& site, const LineOptions& options, std::function<void()> stopped);

    const LineOptions& options() const { return options_; }
    bool connected() const { return line_.connected(); }
    bool at_rest() const { return stop_by_ && line_.at_rest(); }
    const line::bsc::Link::Counts& counts() const { return line_.link().counts(); }

    /// There may be something new to send.
    void look_again();
    void stop();

private:
    using Event = line::bsc::Link::Event;

    void step();
    void work(Time now);
    void take(Event event, Time now);
    void take_block(Time now);
    void send_next(Time now);
    void start_turn(Time now);
    void turn_of_multipoint(Time now);
    void turn_of_switched(Time now);
    void fail(std::string_view cause);
    void end_sessions();
    bool due(Time when, Time now);
    bool is(LineOptions::Mode mode) const { return options_.mode == mode; }

    CentralSite& site_;
    const LineOptions& options_;
    std::function<void()> stopped_;
    os::Task task_;
    os::BscLine line_;
    /// One for each station of a multipoint line, and otherwise one.
    std::deque<StationSession> sessions_;
    std::size_t current_ = 0;
    std::optional<Time> wake_;
    std::optional<Time> stop_by_;
    Time quiet_until_{};
    Time last_heard_{};
    bool answer_due_ = false; ///< a switched station has sent EOT
    bool selected_last_ = false;
};

} // namespace glasshouse::rje
