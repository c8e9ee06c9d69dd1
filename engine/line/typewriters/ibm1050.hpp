#pragma once

#include "engine/line/typewriters/block_typewriter.hpp"

namespace glasshouse::line {

/// Sends when it is polled, and prints when it is addressed. Without a request key its keyboard switch is at SEND,
/// and it takes every poll. With one it declines them until REQUEST is pressed, which typing also does.
class Ibm1050 final : public BlockTypewriter {
public:
    Ibm1050(const TerminalKind& kind, End& end, Listener& listener);

private:
    enum class Heard { nothing, our_letter, other_letter, our_printer, text_for_another };

    void receive_control(Byte code) override;
    void entered_control_mode() override { heard_ = Heard::nothing; }
    void seek_line() override;
    bool invited() const override { return declined_; }
    void attention_out_of_turn(bool after_next_line) override;
    void line_sent() override;
    void call_ended() override;
    void answer(Byte component);

    Byte letter_;
    bool has_request_key_;
    Heard heard_ = Heard::nothing;
    bool declined_ = false; ///< the last thing that it did was to decline a poll
    bool request_after_line_ = false;
};

} // namespace glasshouse::line
