#pragma once

#include "engine/line/bsc/procedure.hpp"
#include "engine/os/supervisor/io_supervisor.hpp"

namespace glasshouse::os {

/// The access method for a binary synchronous line: a line procedure, worked through a 2703's commands.
/// In each of its steps the owner calls `collect`, works the link, and calls `proceed`.
class BscLine {
public:
    /// Room for the longest block that a station may send.
    static constexpr std::size_t buffer_size = 1024;

    BscLine(UnitIo& unit, line::bsc::Procedure& link, Task& owner);
    ~BscLine() { unit_.set_owner(nullptr); }
    BscLine(const BscLine&) = delete;
    BscLine& operator=(const BscLine&) = delete;

    bool connected() const { return state_ == State::connected; }
    bool at_rest() const { return state_ == State::disabled; }

    /// Returns whether the call has just been lost.
    bool collect(Time now);
    /// The owner is posted at `wake`, if not before.
    void proceed(Time now, std::optional<Time> wake);
    /// Needs `at_rest`.
    void await_call();
    /// Once all that the link has to say has been sent.
    void hang_up();

private:
    enum class State { disabled, enabling, connected, clearing };

    void start_next();
    void start(Byte command) { unit_.control(command_ = command); }

    UnitIo& unit_;
    Task& owner_;
    line::bsc::Procedure& link_;
    State state_ = State::disabled;
    Byte command_ = 0;
    /// What is left of the frame being sent.
    std::deque<Bytes> writes_;
    bool arriving_ = false;
};

} // namespace glasshouse::os
