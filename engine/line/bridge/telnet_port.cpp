#include "engine/line/bridge/telnet_port.hpp"

namespace glasshouse::line {

namespace {
constexpr Byte interpret_as_command = 0xFF;
constexpr Byte telnet_break = 0xF3;
} // namespace

TelnetPort::TelnetPort(Port& inner, bool negotiate) : PortFilter(inner), telnet_(negotiate), negotiate_(negotiate) {
    send_replies();
}

std::vector<Arrival> TelnetPort::read() {
    std::vector<Arrival> arrivals;
    // Nothing must mean that nothing is waiting, even after a stretch of commands alone.
    for (int stretch = 0; stretch < 4 && arrivals.empty(); ++stretch) {
        std::string bytes;
        for (const Arrival each : PortFilter::read()) {
            bytes += static_cast<char>(each.value);
        }
        for (const char each : telnet_.receive(bytes)) {
            arrivals.push_back(
                {static_cast<Byte>(each), each == Telnet::attention ? Arrival::Kind::line_break : Arrival::Kind::data});
        }
    }
    send_replies();
    return arrivals;
}

void TelnetPort::write(ByteView bytes) {
    Bytes escaped;
    for (const Byte byte : bytes) {
        escaped.insert(escaped.end(), byte == interpret_as_command ? 2 : 1, byte);
    }
    PortFilter::write(escaped);
}

bool TelnetPort::set_break(bool on) {
    if (on && negotiate_) {
        PortFilter::write(Bytes{interpret_as_command, telnet_break});
    }
    return negotiate_;
}

void TelnetPort::send_replies() {
    if (const std::string replies = telnet_.take_replies(); !replies.empty()) {
        PortFilter::write(Bytes(replies.begin(), replies.end()));
    }
}

} // namespace glasshouse::line
