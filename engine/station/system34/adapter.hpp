#pragma once

#include "engine/core/clock.hpp"
#include "engine/line/bsc/ascii.hpp"
#include "engine/line/bsc/procedure.hpp"
#include "engine/line/line.hpp"

#include <deque>

namespace glasshouse::station::system34 {

/// The communications adapter: it carries a line procedure's frames to and from a line, at the line's speed.
/// A program calls `collect`, works its procedure, and calls `proceed`.
class Adapter {
public:
    /// `stir` is called whenever there may be something to collect.
    Adapter(Clock& clock, unsigned bits_a_second, std::function<void()> stir);
    ~Adapter() { plug(nullptr); }
    Adapter(const Adapter&) = delete;
    Adapter& operator=(const Adapter&) = delete;

    /// The end must outlive the adapter, or be unplugged first. A call in progress is lost.
    void plug(line::End* end);
    void set_speed(unsigned bits_a_second);
    void set_ascii(bool ascii) { ascii_ = ascii ? std::optional(line::bsc::AsciiDecoder()) : std::nullopt; }

    /// Raises data terminal ready. The procedure must last until `disable`.
    void enable(line::bsc::Procedure& procedure);
    /// Ends the call.
    void disable();
    bool enabled() const { return procedure_ != nullptr; }
    bool carrier() const { return end_ != nullptr && end_->carrier(); }
    bool sending() const { return !unsent_.empty(); }
    bool receiving() const { return ascii_ ? ascii_->within_frame(clock_.now()) : decoder_.within_frame(clock_.now()); }

    /// Gives the procedure what has come, and the time. Returns whether the call has just been lost.
    bool collect();
    /// Sends what the procedure has to say. Leave it out to hold an acknowledgement back.
    void proceed();

private:
    void shift();
    std::size_t shift_out(std::size_t most);
    std::size_t shift_in(std::size_t most);

    Clock& clock_;
    std::function<void()> stir_;
    Duration character_time_{};
    Timer shifting_;
    Timer deadline_;
    line::End* end_ = nullptr;
    line::bsc::Procedure* procedure_ = nullptr;
    line::bsc::Decoder decoder_{line::bsc::Framing::full};
    std::optional<line::bsc::AsciiDecoder> ascii_;
    std::deque<Byte> unsent_;
    std::optional<line::bsc::Frame> arrived_;
    bool left_ = false; ///< the last byte of a frame has gone
    bool had_carrier_ = false;
    bool lost_ = false;
};

} // namespace glasshouse::station::system34
