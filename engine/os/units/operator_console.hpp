#pragma once

#include "engine/os/supervisor/io_supervisor.hpp"
#include "engine/os/units/operator_replies.hpp"

#include <string>

namespace glasshouse::os {

/// The system's side of the 1052: types messages in order, and reads a command after REQUEST.
class OperatorConsole {
public:
    using Command = std::function<void(std::string_view line)>;

    OperatorConsole(Dispatcher& dispatcher, UnitIo& unit, Command command);

    void write(std::string_view message);
    /// Types a command and carries it out, as if the operator had.
    void enter(std::string command);
    OperatorReplies& replies() { return replies_; }

    /// Messages are coming faster than the typewriter can take them.
    bool congested() const;
    /// It has nothing to type, or cannot because the operator has the keyboard.
    bool idle() const { return reading_ || (!unit_.busy() && messages_.empty() && commands_.empty()); }

private:
    void step();
    void take_command(const IoResult& result);

    UnitIo& unit_;
    Command command_;
    Task task_;
    std::deque<std::string> messages_;
    std::deque<std::string> commands_;
    OperatorReplies replies_{[this](std::string_view question) { write(question); }};
    bool reading_ = false;
};

} // namespace glasshouse::os
