#pragma once

#include "engine/core/clock.hpp"
#include "engine/line/line.hpp"
#include "engine/s360/devices/basic_device.hpp"
#include "engine/s360/devices/terminal_control.hpp"

namespace glasshouse::s360 {

/// One start-stop line of a 2703 transmission control. See TerminalControl for the codes and what ends a Read.
///
/// Every command but No-op gives condition code 0 and ends by an interruption, with channel end and device end
/// together; so does one that is halted, and the CSW's count tells how much it moved. A Read also ends on its count.
/// Input that no Read takes stays on the line, until circle-C or a negative answer is sent to a typewriter.
///
/// | Event | Read, Inhibit, Write | Prepare | No-op afterwards |
/// |---|---|---|---|
/// | break, during or before the command | unit check, intervention required | ends, and leaves the break | done |
/// | hang-up, once all input is read | unit check, intervention required | the same | unit check |
/// | 28 seconds of silence | Read alone: unit check, time-out | | done |
///
/// On a typewriter line a Read waits only three seconds in control mode or for an answer, and a Write notices no break
/// in control mode. Silence counts from when the far end has taken all that was sent.
///
/// So No-op, which is immediate (condition code 1), tells a hang-up from a break. A hang-up drops ready, and lasts
/// until Disable or Enable; while input remains, Writes still succeed and go nowhere.
///
/// Poll, on a typewriter line, sends two characters of each three in its list and keeps the third as an index. It
/// goes on after circle-N; any other answer ends it with status modifier, and the next Read begins with the index.
/// From the third fruitless Poll in a row, each rests for a second before it ends, so that an idle line costs little;
/// a terminal cuts the rest short by beginning to listen.
///
/// Search is a Read on a telegraph line. Dial takes its digits and waits as Enable does, but times out. Set Mode and
/// the four Set Address commands do nothing.
class LinePort final : public BasicDevice {
public:
    static constexpr Byte write = 0x01;
    static constexpr Byte read = 0x02;
    static constexpr Byte prepare = 0x06;
    static constexpr Byte poll = 0x09;
    static constexpr Byte inhibit = 0x0A;
    static constexpr Byte send_break = 0x0D;
    static constexpr Byte search = 0x0E;
    static constexpr Byte set_mode = 0x23;
    static constexpr Byte enable = 0x27;
    static constexpr Byte dial = 0x29;
    static constexpr Byte disable = 0x2F;

    static constexpr Byte sense_time_out = 0x01;

    /// `end` is the line's central end, which must outlive the port.
    LinePort(Clock& clock, line::End& end, LineKind kind, Duration character_time);
    ~LinePort() override;

    void halt() override;
    void reset() override;

private:
    Byte begin(Byte command) override;
    void line_changed();
    void note_hang_up();
    bool call_lost() const { return hung_up_ && !end_.has_input(); }
    bool usable() const { return end_.ready() || (hung_up_ && end_.has_input()); }
    void advance();
    void advance_read();
    void advance_write();
    void advance_break();
    void advance_poll();
    void take_poll_answer();
    void end_poll();
    void await_input();
    void time_out();
    bool notices_break() const;
    void take_digits();
    std::size_t batch() const;
    Duration character_time() const { return end_.far_character_time().value_or(character_time_); }
    void conclude(Byte status);
    void drop_command();

    Clock& clock_;
    line::End& end_;
    TerminalControl control_;
    Duration character_time_;
    Timer pace_;
    Timer silence_;
    Timer rest_;
    std::optional<Byte> command_;
    /// The status of a Read whose last characters are still taking their time.
    std::optional<Byte> outcome_;
    Bytes unsent_;
    /// Of the station that has been polled and has yet to answer.
    std::optional<Byte> polled_index_;
    /// What a successful Poll leaves for the next Read: the index, and the answer's first character.
    Bytes poll_answer_;
    unsigned fruitless_polls_ = 0;
    bool listened_before_poll_ = false;
    bool hung_up_ = false;
    bool break_ = false;
    bool break_sent_ = false;
    bool garbled_ = false;
};

} // namespace glasshouse::s360
