#pragma once

#include "engine/line/bridge/ascii/returned_echo.hpp"
#include "engine/line/bridge/bridge.hpp"

namespace glasshouse::line {

/// Carries a line's own characters, one for one: an IBM typewriter's line code as UART bytes, to a terminal or to a
/// computer; or the ASCII of our Teletype, to a computer. Where a port cannot carry a break, a NUL stands for it.
class CodeBridge : public Bridge {
public:
    CodeBridge(End& end, Port& port, const Wiring& wiring, Timeline& timers);
    ~CodeBridge() override;

    bool call_ended() const override { return hung_up_ && !end_.has_input(); }
    bool drained() const override { return waiting_.empty() && end_.unread_at_far_end() == 0; }

private:
    bool wants_input() const override { return waiting_.empty() && !hung_up_; }
    void take_input(const std::vector<Arrival>& arrivals) override;
    void take_line_code(Arrival arrival);
    bool attend_line() override;
    bool has_output() override { return end_.has_input(); }
    Bytes take_output(std::size_t most) override;

    std::deque<Byte> waiting_;
    ReturnedEcho echo_;
    Timer break_ends_;
    bool lrc_due_ = false;
    bool breaking_ = false;
    bool hung_up_ = false;
};

} // namespace glasshouse::line
