#pragma once

#include "engine/line/bridge/port.hpp"
#include "engine/line/telnet.hpp"

namespace glasshouse::line {

/// Takes the Telnet commands out of a network call, and answers them. IP, BRK and Ctrl-C arrive as breaks.
class TelnetPort : public PortFilter {
public:
    /// With `negotiate` it offers echo and character mode, and sends a break as BRK.
    TelnetPort(Port& inner, bool negotiate);

    std::vector<Arrival> read() override;
    void write(ByteView bytes) override;
    bool set_break(bool on) override;
    bool refuses_echo() const override { return negotiate_ && !telnet_.echoing(); }

private:
    void send_replies();

    Telnet telnet_;
    bool negotiate_;
};

} // namespace glasshouse::line
