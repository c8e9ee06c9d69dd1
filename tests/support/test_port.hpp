#pragma once

#include "engine/line/bridge/port.hpp"

#include <string>
#include <utility>

namespace glasshouse::test {

/// The far side of a cable, with what a pseudo-terminal cannot carry: breaks, bad parity and modem signals.
struct Cable {
    void send(std::string_view text) {
        for (const char each : text) {
            arriving.push_back({static_cast<Byte>(each)});
        }
    }

    std::string take() { return std::exchange(heard, {}); }

    std::vector<line::Arrival> arriving;
    std::string heard;
    std::size_t unsent = 0;
    std::optional<line::ModemSignals> pins = line::ModemSignals{};
    bool breaking = false;
    bool looped = false;
};

/// `Base` is line::Port, or a kind of it.
template <class Base = line::Port>
class TestPort : public Base {
public:
    explicit TestPort(Cable& cable) : cable_(cable) {}

    std::vector<line::Arrival> read() override { return std::exchange(cable_.arriving, {}); }

    void write(ByteView bytes) override {
        const std::string text(bytes.begin(), bytes.end());
        cable_.heard += text;
        cable_.send(cable_.looped ? text : "");
    }

    std::size_t unsent() const override { return cable_.unsent; }

    bool set_break(bool on) override {
        cable_.breaking = on;
        if (on && cable_.looped) {
            cable_.arriving.push_back({0, line::Arrival::Kind::line_break});
        }
        return true;
    }

    void set_dtr(bool on) override {
        if (cable_.pins) {
            cable_.pins->dtr = on;
        }
    }

    std::optional<line::ModemSignals> modem_signals() override { return cable_.pins; }

private:
    Cable& cable_;
};

} // namespace glasshouse::test
