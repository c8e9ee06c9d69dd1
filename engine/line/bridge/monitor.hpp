#pragma once

#include "engine/core/timeline.hpp"
#include "engine/line/bridge/ascii/returned_echo.hpp"
#include "engine/line/bridge/port.hpp"
#include "engine/line/bridge/wiring.hpp"
#include "engine/line/password_mask.hpp"

namespace glasshouse::line {

/// Says what each byte on a line means, and masks passwords. It must see all of a call, wanted or not, to know where
/// they are.
class Monitor {
public:
    class Reader {
    public:
        virtual ~Reader() = default;
        virtual bool wanted() const = 0;
        /// `meaning` is UTF-8. There is no `byte` for a break or a signal, or within a password.
        virtual void note(bool from_terminal, std::optional<Byte> byte, std::string meaning) = 0;
    };

    /// `on_the_wire` is false for the bytes inside the room, where a line code is in its own order.
    Monitor(const Wiring& wiring, bool on_the_wire, Timeline& timers, Reader& reader);

    void follow(bool from_terminal, Arrival arrival);
    void signal(bool from_terminal, const std::string& what);

private:
    struct Reading {
        std::optional<char> character{};
        std::string_view name{};
    };

    Reading read_line_code(Byte code);
    void follow_synchronous(bool from_terminal, Byte byte);
    bool secret(bool from_terminal, char character);

    Wiring wiring_;
    bool on_the_wire_;
    Timeline& timers_;
    Reader& reader_;
    PasswordMask mask_;
    ReturnedEcho loop_{true};
    /// The last few characters of a BSC station's cards, in which a key follows LOGON and a comma.
    std::string recent_;
    Byte previous_ = 0;
    bool line_begun_ = false;
    bool in_password_ = false;
    bool in_text_ = false;
    bool upper_case_ = false;
    bool lrc_due_ = false;
    bool answer_due_ = false;
};

/// Shows a port's traffic to a monitor.
class MonitoredPort : public PortFilter {
public:
    MonitoredPort(Port& inner, const Wiring& wiring, Timeline& timers, Monitor::Reader& reader)
        : PortFilter(inner), monitor_(wiring, true, timers, reader), toward_host_(wiring.toward_host) {}

    std::vector<Arrival> read() override;
    void write(ByteView bytes) override;
    bool set_break(bool on) override;
    void set_dtr(bool on) override;

private:
    Monitor monitor_;
    bool toward_host_;
};

} // namespace glasshouse::line
