#pragma once

#include "engine/line/typewriters/blocks.hpp"
#include "engine/line/typewriters/typewriter.hpp"

namespace glasshouse::line {

/// What the 2740 and the 1050 share: the line rests in control mode, and text goes in checked blocks. RETURN ends a
/// block, as with the automatic EOB feature, and a block that is refused or cut short is sent again untyped.
class BlockTypewriter : public Typewriter {
public:
    /// EOT, if the far end is waiting for a line. Output cannot be interrupted.
    void attention() override;
    void press(Key key) override;
    bool unlocked() const override { return connected() && state_ == State::sending; }
    Lamps lamps() const override;

protected:
    BlockTypewriter(const TerminalKind& kind, End& end, Listener& listener);

    /// Takes a character in control mode, where circle-C has been dealt with.
    virtual void receive_control(Byte code) = 0;
    virtual void entered_control_mode() {}
    /// Called in control mode, whenever there may be a reason to ask for the line.
    virtual void seek_line() = 0;
    /// In control mode, whether the far end has nothing more to say.
    virtual bool invited() const = 0;
    /// The attention key was pressed when the far end had its turn, or was about to.
    virtual void attention_out_of_turn(bool /*after_next_line*/) {}
    virtual void line_sent() {}
    void call_ended() override;
    void send_keys() override;

    bool has_text() const { return !keys_.empty() || !block_.empty(); }
    /// It is reading, and nothing is on its way in either direction.
    bool far_end_waits() const;
    /// Sends circle-D and unlocks the keyboard.
    void begin_sending();
    void begin_printing();

    bool requested_ = false; ///< Bid or REQUEST has been pressed

private:
    enum class State { control, printing, sending, awaiting_answer, answered };

    void receive(Byte byte, std::string& text) override;
    void receive_break() override { enter_control_mode(); }
    void receive_text(Byte code, std::string& text);
    void receive_answer(Byte code);
    void check_block(Byte lrc);
    void enter_control_mode();
    void take_key(std::string& typed);
    void queue(const Bytes& codes);
    void end_line();
    void transmit(Byte code);
    void forget_block();

    bool checking_;
    State state_ = State::control;
    Bytes block_; ///< all that has been keyed and not yet accepted
    std::deque<Byte> unsent_;
    Lrc lrc_;
    bool lrc_due_ = false;
    bool garbled_ = false;
    bool data_check_ = false;
    bool first_block_ = false;
};

} // namespace glasshouse::line
