#pragma once

#include "engine/line/terminal_kind.hpp"
#include "engine/os/lines/line_control.hpp"

#include <memory>

namespace glasshouse::os {

/// The access method for a start-stop line, in place of BTAM. It turns each request into 2703 commands in the
/// terminal's own code, with retries. One request is under way at a time, and `poll` gives its end.
class TerminalLine {
public:
    enum class Request { none, connection, write, read, watch };

    /// `owner` is posted whenever `poll` should be called.
    TerminalLine(UnitIo& unit, const line::TerminalKind& kind, Task& owner) : io_(unit, owner), kind_(kind) {}

    /// Ends when a terminal is on the line. It comes before any write or read.
    void await_call();
    void hang_up();
    /// In the room's text, where '\n' returns the carrier.
    void write(std::string_view text);
    /// Writes the prompt, gives the terminal the line, and ends with its reply.
    void read(std::string_view prompt) { begin_read(prompt, LineControl::Reading::reply); }
    /// Reads the line that begins a session, however long the terminal is silent.
    void read_initial() { begin_read({}, LineControl::Reading::initial); }
    /// Polls a 1050 once. If it has nothing to send, this ends as a null line would.
    void read_if_requested() { begin_read({}, LineControl::Reading::if_requested); }
    /// Leaves the line idle. It ends when the terminal stirs, with a break perhaps, which the next request meets.
    void watch();
    /// Ends the request early. What has been typed of a line at an ASCII terminal is kept for the next read.
    void halt() { io_.halt(); }
    /// Positions from 1, in ascending order. They decide how many idles follow a tab.
    void set_tab_stops(const std::vector<std::size_t>& stops) { control_->set_tab_stops(stops); }

    Request request() const { return request_; }
    bool busy() const { return request_ != Request::none; }
    bool writing() const { return request_ == Request::write; }
    std::optional<LineCompletion> poll();
    /// Those since this was last asked.
    LineErrors take_errors() { return std::exchange(io_.errors(), {}); }

private:
    void connect(Byte command);
    void begin_read(std::string_view prompt, LineControl::Reading reading);
    std::string on_new_line(std::string_view text);

    LineIo io_;
    line::TerminalKind kind_;
    std::unique_ptr<LineControl> control_;
    Request request_ = Request::none;
    bool mid_line_ = false;
};

} // namespace glasshouse::os
