#pragma once

#include "engine/core/clock.hpp"
#include "engine/line/bsc/link.hpp"
#include "engine/station/stub.hpp"

#include <memory>
#include <utility>

namespace glasshouse::station {

/// Passes a BSC link's frames through the adapter, a character to an interrupt. It also keeps the adapter's program
/// timer, which is the only clock that can wake an 1130.
class LineDriver {
public:
    LineDriver(Stub& stub, const Clock& clock) : stub_(stub), clock_(clock) {}

    void open(const line::bsc::Rules& rules);
    /// Ends the adapter's operation, once the link's last frame has gone.
    void close() { closing_ = link_ != nullptr; }
    bool is_open() const { return link_ != nullptr && !closing_; }
    bool closed() const { return link_ == nullptr; }
    /// It must be open.
    line::bsc::Link& link() { return *link_; }

    Time now() const { return clock_.now(); }
    /// The data set was ready at the last time-out, and is taking characters. Nothing, until it has been sensed.
    std::optional<bool> connected() const { return connected_; }
    /// Nothing is going out or coming in.
    bool quiet() const { return to_send_.empty() && !sending_ && !decoder_.within_frame(now()); }

    /// Asks for an interrupt within 0.35 s.
    void wake_soon() { wake_wanted_ = true; }
    /// Whether a time-out has come since this was last asked.
    bool take_tick() { return std::exchange(ticked_, false); }

    void check_deadline();
    void advance();
    void interrupt();

private:
    void timed_out(Word status);
    void send_character();
    void take_character(Byte character);
    void start_receiving();

    Stub& stub_;
    const Clock& clock_;
    std::unique_ptr<line::bsc::Link> link_;
    line::bsc::Decoder decoder_{line::bsc::Framing::full};
    std::deque<Byte> to_send_;
    std::optional<bool> connected_;
    Duration longest_stall_{};
    Time last_sent_{};
    bool polled_ = false;
    bool sending_ = false;
    bool hunting_ = false;
    bool hunt_due_ = false;
    bool closing_ = false;
    bool wake_wanted_ = false;
    bool timer_running_ = false;
    bool ticked_ = false;
};

} // namespace glasshouse::station
