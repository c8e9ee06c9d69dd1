#pragma once

#include "engine/os/lines/typewriter_control.hpp"

namespace glasshouse::os {

/// A 2741, or a 2740 without checking: each end sends circle-D, its text and circle-C. The 2741 answers our circle-C
/// with circle-D at once, and the 2740 when its user bids.
class TurnControl final : public TypewriterControl {
public:
    TurnControl(LineIo& io, const line::TerminalKind& kind) : TypewriterControl(io, kind) {}

    void write(std::string_view text) override;
    void read(std::string_view prompt, Reading reading) override;

private:
    enum class Turn { terminal, ours, ours_in_text };

    bool is_2741() const { return kind_.type == line::TerminalType::ibm2741; }
    void send_text(Bytes text, const std::function<void()>& then);
    void take_line_back(const std::function<void()>& then);
    void collect();
    void await_key();
    void collected(const LineIo::Result& result);
    void unlock_again();
    void finish_line();

    Turn turn_ = Turn::terminal;
    unsigned unlocks_left_ = 0;
};

} // namespace glasshouse::os
