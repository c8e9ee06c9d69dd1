#pragma once

#include "engine/line/typewriters/typewriter.hpp"

namespace glasshouse::line {

/// The two ends take turns, each sending circle-D, its text and circle-C, and the keyboard is locked while the other
/// end has the line.
class Ibm2741 final : public Typewriter {
public:
    Ibm2741(const TerminalKind& kind, End& end, Listener& listener)
        : Typewriter(kind, end, listener), has_interrupt_(kind.interrupt) {}

    void attention() override;
    bool unlocked() const override { return connected() && (state_ == State::bidding || state_ == State::sending); }
    Lamps lamps() const override { return {.receiving = state_ == State::printing}; }

private:
    enum class State { bidding, sending, awaiting_text, printing };

    void receive(Byte byte, std::string& text) override;
    void receive_break() override { state_ = State::awaiting_text; }
    void send_keys() override;
    void call_ended() override;
    void give_up_line();

    bool has_interrupt_;
    /// The far end may answer our break by taking the line back, and keys sent before that would be lost.
    bool break_unanswered_ = false;
    State state_ = State::bidding;
};

} // namespace glasshouse::line
