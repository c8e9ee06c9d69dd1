#pragma once

#include "engine/core/bytes.hpp"

#include <optional>

namespace glasshouse::line {

struct Arrival {
    enum class Kind : Byte { data, garbled, line_break };

    Byte value = 0;
    Kind kind = Kind::data;

    bool operator==(const Arrival&) const = default;
};

struct ModemSignals {
    bool dtr = false;
    bool rts = false;
    bool dsr = false;
    bool dcd = false;
    bool cts = false;
    bool ring = false;

    bool operator==(const ModemSignals&) const = default;
};

/// A way out of the room: a serial port, a network call, or a test's double. No call blocks.
class Port {
public:
    virtual ~Port() = default;

    /// A few thousand at most. What is left unread waits outside, and in time holds the sender back.
    virtual std::vector<Arrival> read() = 0;
    virtual void write(ByteView bytes) = 0;
    /// Bytes that were written and have not yet left.
    virtual std::size_t unsent() const = 0;

    /// False if the port cannot send a break.
    virtual bool set_break(bool /*on*/) { return false; }
    virtual void set_dtr(bool /*on*/) {}
    /// Nothing, if the port has none.
    virtual std::optional<ModemSignals> modem_signals() { return std::nullopt; }
    /// The far end has said that it prints its own keys.
    virtual bool refuses_echo() const { return false; }
};

/// Passes everything on to another port.
class PortFilter : public Port {
public:
    explicit PortFilter(Port& inner) : inner_(inner) {}

    std::vector<Arrival> read() override { return inner_.read(); }
    void write(ByteView bytes) override { inner_.write(bytes); }
    std::size_t unsent() const override { return inner_.unsent(); }
    bool set_break(bool on) override { return inner_.set_break(on); }
    void set_dtr(bool on) override { inner_.set_dtr(on); }
    std::optional<ModemSignals> modem_signals() override { return inner_.modem_signals(); }
    bool refuses_echo() const override { return inner_.refuses_echo(); }

private:
    Port& inner_;
};

} // namespace glasshouse::line
