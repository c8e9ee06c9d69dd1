#pragma once

#include "engine/os/supervisor/io_supervisor.hpp"

#include <string>

namespace glasshouse::os {

/// A transmission that has failed once more than this is a permanent line error.
constexpr unsigned most_line_retries = 3;

enum class LineEnding {
    done,
    attention,
    too_long, ///< a line was read to its end, and is beyond any use
    halted,
    lost, ///< the call has ended, or there is a permanent line error
};

struct LineCompletion {
    LineEnding ending;
    std::string text{};      ///< a line as typed, with its backspaces and tabs and without its RETURN
    bool data_check = false; ///< it is garbled, and the terminal has no way to be told so
    bool mid_line = false;   ///< it had no RETURN
};

struct LineErrors {
    unsigned retries = 0;
    unsigned data_checks = 0;
    unsigned interventions = 0;
    unsigned time_outs = 0; ///< of an answer; a typist may take any time
};

/// Gives a 2703 line one command after another. Each names what to do when it has ended, and so on until `finish`.
/// A break, a hang-up or a halt ends the chain at once.
class LineIo {
public:
    struct Result {
        Bytes data{};
        bool station_answered = false; ///< to a Poll
        bool data_check = false;
        bool timed_out = false;
    };
    using Then = std::function<void(const Result&)>;

    LineIo(UnitIo& unit, Task& owner);
    ~LineIo() { unit_.set_owner(nullptr); }
    LineIo(const LineIo&) = delete;
    LineIo& operator=(const LineIo&) = delete;

    /// Writes any number of bytes, or none.
    void send(Bytes bytes, std::function<void()> then);
    /// Any other command that takes bytes from storage.
    void command(Byte code, ByteView bytes, Then then);
    void receive(Byte code, std::size_t count, Then then);
    void finish(LineCompletion completion);
    void halt();

    /// Goes on from a command that has ended, and gives the end of the chain.
    std::optional<LineCompletion> poll();
    /// Whether the last chain was ended by a break or a halt.
    bool cut_short() const { return cut_short_; }
    /// What the command that was halted had read.
    const Bytes& read_before_halt() const { return result_.data; }
    LineErrors& errors() { return errors_; }

private:
    enum class Stage { working, sensing, testing_call };

    void ended(const IoResult& result);
    void sensed(Byte sense);
    void go_on();

    UnitIo& unit_;
    Task& owner_;
    Stage stage_ = Stage::working;
    Then then_;
    Result result_;
    std::optional<LineCompletion> completion_;
    LineErrors errors_;
    bool polling_ = false;
    bool halting_ = false;
    bool cut_short_ = false;
};

} // namespace glasshouse::os
