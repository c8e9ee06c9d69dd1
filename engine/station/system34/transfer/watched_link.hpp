#pragma once

#include "engine/station/system34/transfer/transfer_plan.hpp"

namespace glasshouse::station::system34 {

/// The BSC line procedure as the System/34 works it (#BSHB, #BSL2, #BSL3, #BSCKRI): with station IDs and forward
/// aborts, and with every operation counted, and traced if that is asked for.
class WatchedLink final : public line::bsc::Procedure {
public:
    using Frame = line::bsc::Frame;

    WatchedLink(const TransferPlan& plan, const Clock& clock) : plan_(plan), clock_(clock), link_(plan.rules) {}

    std::optional<Frame> take_output() override;
    void transmitted(Time now) override;
    void received(const Frame& frame, Time now) override;
    void hold_off(Time until) override { link_.hold_off(until); }
    std::optional<Time> deadline() const override { return link_.deadline(); }
    void advance(Time now) override;
    void reset() override { link_.reset(); }

    line::bsc::Link& link() { return link_; }
    /// A tributary with a file to put answers a selection with RVI.
    void set_putting(bool putting) { putting_ = putting; }
    /// Sends a frame that the line procedure knows nothing of, before any of its own.
    void send_aside(Frame::Kind kind) { aside_.push_back({kind}); }
    /// Whether a frame is waiting to go, or is going.
    bool sending() const { return !aside_.empty() || leaving_; }
    bool wrong_id() const { return wrong_id_; }
    /// Whether the last EOT or DISC came straight after TTD.
    bool forward_abort() const { return forward_abort_; }
    std::size_t frames_heard() const { return frames_heard_; }

    void note_error(std::string_view counter, bool permanent);
    Counters counters;
    std::vector<std::string> errors;
    std::vector<std::string> trace;

private:
    void note(std::string_view direction, const Frame& frame);

    const TransferPlan& plan_;
    const Clock& clock_;
    line::bsc::Link link_;
    std::deque<Frame> aside_;
    bool leaving_ = false;
    bool leaving_aside_ = false;
    bool putting_ = false;
    bool identified_ = false; ///< the other end has shown that it has our ID, and we have had its own
    bool wrong_id_ = false;
    bool after_ttd_ = false;
    bool forward_abort_ = false;
    Frame::Kind last_sent_ = Frame::Kind::eot;
    std::size_t frames_heard_ = 0;
};

} // namespace glasshouse::station::system34
