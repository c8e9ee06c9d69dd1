#pragma once

#include "engine/os/lines/bsc_line.hpp"
#include "engine/rje/line_service.hpp"
#include "engine/rje/stations/station_session.hpp"

namespace glasshouse::rje {

/// The task of a line for processors, 2780s and 3780s: it answers calls, and decides whose turn it is.
class LineTask final : public LineService {
public:
    /// `stopped` is called when the line has come to rest after `stop`.
    LineTask(CentralSite& site, const LineOptions& options, std::function<void()> stopped);

    const LineOptions& options() const override { return options_; }
    bool connected() const override { return line_.connected(); }
    bool at_rest() const override { return stop_by_ && line_.at_rest(); }
    line::bsc::Procedure::Counts counts() const override { return link_.counts(); }
    void look_again() override;
    void stop() override;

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
    line::bsc::Link link_;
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
