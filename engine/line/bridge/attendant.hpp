#pragma once

#include "engine/line/bridge/bridge.hpp"

namespace glasshouse::line {

/// Looks after a serial port, which stays open from one call to the next: it watches the carrier, works DTR, and
/// bridges the port to the line whenever both are ready.
class Attendant {
public:
    /// `wiring` must outlive it.
    Attendant(End& end, Port& port, const Wiring& wiring, Timeline& timers);
    ~Attendant();
    Attendant(const Attendant&) = delete;
    Attendant& operator=(const Attendant&) = delete;

    /// As Bridge's.
    void stir();
    bool service();
    bool in_call() const { return bridge_ != nullptr; }

private:
    bool terminal_present();
    bool await_call();
    void end_call();
    void set_dtr(bool on);

    End& end_;
    Port& port_;
    const Wiring& wiring_;
    Timeline& timers_;
    /// Modem inputs give no notice of a change.
    Timer poll_;
    /// Runs for a moment after a call.
    Timer clearing_;
    std::unique_ptr<Bridge> bridge_;
    std::optional<bool> dtr_;
    bool present_ = true;
    bool stirred_ = true;
};

} // namespace glasshouse::line
