#pragma once

#include "engine/line/bridge/pacer.hpp"
#include "engine/line/bridge/port.hpp"
#include "engine/line/bridge/wiring.hpp"
#include "engine/line/line.hpp"

#include <memory>

namespace glasshouse::line {

/// Joins one end of a line to a port, for one call. It moves bytes only within `service`, which its owner calls when
/// the clock has caught up, so that a late host never sends a burst.
class Bridge {
public:
    /// `wiring` must outlive it.
    static std::unique_ptr<Bridge> make(End& end, Port& port, const Wiring& wiring, Timeline& timers);

    virtual ~Bridge() = default;
    Bridge(const Bridge&) = delete;
    Bridge& operator=(const Bridge&) = delete;

    /// The port has news.
    void stir() { stirred_ = true; }
    /// Returns whether the room has something new to do.
    bool service();
    /// The room's end has hung up, and all that it sent has been written.
    virtual bool call_ended() const = 0;
    /// The room's end has read all that came from the port.
    virtual bool drained() const = 0;

protected:
    Bridge(End& end, Port& port, const Wiring& wiring, Timeline& timers);

    virtual bool wants_input() const = 0;
    virtual void take_input(const std::vector<Arrival>& arrivals) = 0;
    /// Does what needs no port; returns whether it did anything.
    virtual bool attend_line() { return false; }
    virtual bool has_output() = 0;
    virtual Bytes take_output(std::size_t most) = 0;

    End& end_;
    Port& port_;
    const Wiring& wiring_;
    Timeline& timers_;
    Pacer pacer_;

private:
    bool send();

    bool stirred_ = true;
};

} // namespace glasshouse::line
