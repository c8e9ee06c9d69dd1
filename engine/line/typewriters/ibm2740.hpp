#pragma once

#include "engine/line/typewriters/block_typewriter.hpp"

namespace glasshouse::line {

/// Contends for the line: whichever end first sends circle-D has it until circle-C. Typing presses Bid.
/// Without record checking, RETURN and EOB press EOT.
class Ibm2740 final : public BlockTypewriter {
public:
    Ibm2740(const TerminalKind& kind, End& end, Listener& listener) : BlockTypewriter(kind, end, listener) {}

private:
    void receive_control(Byte code) override {
        if (code == control::circle_d) {
            begin_printing();
        }
    }

    void seek_line() override {
        if ((requested_ || has_text()) && invited()) {
            begin_sending();
        }
    }

    bool invited() const override { return far_end_waits(); }
};

} // namespace glasshouse::line
