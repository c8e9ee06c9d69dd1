#pragma once

#include "engine/conversation/logon_delay.hpp"
#include "engine/os/lines/terminal_line.hpp"
#include "engine/tso/options.hpp"
#include "engine/tso/session/session_job.hpp"

namespace glasshouse::tso {

/// The task of one line: answers calls, logs users on, runs their sessions and carries their output and input.
/// Nothing is typed until all that the session has written on the packs is safe.
class LineTask {
public:
    /// `stopped` is called when the line has come to rest after `stop`.
    LineTask(Users& users, const Options& options, const LineOptions& line, std::function<void()> stopped);

    UnitAddress unit() const { return line_options_.unit; }
    /// Null between calls.
    Session* session() { return session_ ? &*session_ : nullptr; }
    bool at_rest() const { return state_ == State::at_rest; }
    /// Ends any session, and serves the line no more.
    void stop();

private:
    enum class State { starting, awaiting_call, awaiting_return, in_call, leaving, hanging_up, at_rest };

    void step();
    void completed(const os::LineCompletion& completion, os::TerminalLine::Request request);
    void take_line(const std::string& text);
    void converse();
    void log_on(std::string_view line);
    void log_off();
    void end_session();
    void work_line();
    void between_calls();

    Users& users_;
    const Options& options_;
    const LineOptions& line_options_;
    std::function<void()> stopped_;
    os::Task task_;
    os::TerminalLine line_;
    conversation::LogonDelay logon_delay_;
    /// Runs while a session that has been told to end may still do so by itself, and then while its last lines go.
    os::Task patience_;
    State state_ = State::starting;
    std::optional<Session> session_;
    std::optional<Logon> logon_;
    std::optional<SessionJob> job_;
    bool stopping_ = false;
    bool call_lost_ = false;
    /// Watching the line has ended, and only a read can tell why.
    bool stirred_ = false;
    bool reading_hidden_ = false;
};

} // namespace glasshouse::tso
