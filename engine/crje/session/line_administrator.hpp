#pragma once

#include "engine/conversation/logon_delay.hpp"
#include "engine/crje/crje.hpp"
#include "engine/crje/session/session.hpp"
#include "engine/os/lines/terminal_line.hpp"

namespace glasshouse::crje {

/// The task of one line (CLB): answers calls, carries a session's output and input, and counts errors.
/// Nothing is sent until all that the session has written on the packs is safe. IHKLAD and IHKERR.
class LineAdministrator {
public:
    /// `deactivated` is called each time the line has come to rest after `deactivate`.
    LineAdministrator(ControlTable& control, const LineOptions& options, std::function<void()> deactivated);

    UnitAddress unit() const { return options_.unit; }
    bool active() const { return state_ != State::inactive; }
    bool deactivating() const { return active() && farewell_; }
    LineCounts totals() const;
    LineStatus status() const;

    void activate();
    /// Ends any session with this message, and stops serving the line.
    void deactivate(Msg farewell);

private:
    enum class State { inactive, starting, awaiting_call, awaiting_return, in_session, hanging_up };

    void step();
    void completed(const os::LineCompletion& completion, bool was_writing);
    void take_line(const std::string& text);
    bool run_terminal_test(const std::string& request);
    void line_lost();
    void say_farewell();
    void proceed();
    void converse();
    void hang_up();
    void count(const os::LineErrors& errors, bool completed);

    ControlTable& control_;
    const LineOptions& options_;
    std::function<void()> deactivated_;
    os::Task task_;
    os::TerminalLine line_;
    conversation::LogonDelay logon_delay_;
    State state_ = State::inactive;
    std::optional<Session> session_;
    std::optional<Session::Step> due_;
    std::optional<Msg> farewell_;
    bool saying_farewell_ = false;
    unsigned retries_ = 0;
    LineCounts counters_;
    LineCounts accumulators_;
};

} // namespace glasshouse::crje
