#pragma once

#include "engine/line/bridge/bridge.hpp"
#include "engine/line/bsc/frame.hpp"

#include <deque>

namespace glasshouse::line {

/// For a binary synchronous line. In the full framing its bytes pass as they are; in Hercules' each transmission loses
/// its SYNs, check and pad on the way out, and gains them on the way in.
class BscBridge : public Bridge {
public:
    BscBridge(End& end, Port& port, const Wiring& wiring, Timeline& timers);
    ~BscBridge() override;

    bool call_ended() const override { return hung_up_ && !end_.has_input() && outward_.empty(); }
    bool drained() const override { return inward_.empty() && end_.unread_at_far_end() == 0; }

private:
    bool wants_input() const override { return inward_.empty() && !hung_up_; }
    void take_input(const std::vector<Arrival>& arrivals) override;
    bool attend_line() override;
    bool has_output() override { return !outward_.empty(); }
    Bytes take_output(std::size_t most) override;
    void convert(Byte byte, bsc::Decoder& decoder, bsc::Framing to, std::deque<Byte>& converted);

    bsc::Decoder from_port_{bsc::Framing::hercules};
    bsc::Decoder from_line_{bsc::Framing::full};
    std::deque<Byte> inward_;
    std::deque<Byte> outward_;
    bool hung_up_ = false;
};

} // namespace glasshouse::line
