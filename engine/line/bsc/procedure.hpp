#pragma once

#include "engine/line/bsc/frame.hpp"

namespace glasshouse::line::bsc {

/// A line procedure, as a 2703's access method or a station's adapter works it. It has no clock and no line: its owner
/// passes frames both ways and tells it the time.
///
/// After any call: send what `take_output` gives, call `transmitted` when each has left, and `advance` at `deadline`.
class Procedure {
public:
    struct Counts {
        unsigned transmissions = 0;
        unsigned data_checks = 0; ///< damaged blocks and garbage received, and NAKs for our own
        unsigned time_outs = 0;
    };

    virtual ~Procedure() = default;

    virtual std::optional<Frame> take_output() = 0;
    virtual void transmitted(Time now) = 0;
    virtual void received(const Frame& frame, Time now) = 0;
    /// A frame is arriving, so no time-out is due before `until`.
    virtual void hold_off(Time until) = 0;
    virtual std::optional<Time> deadline() const = 0;
    virtual void advance(Time now) = 0;
    /// Forgets all that is under way, and sends nothing.
    virtual void reset() = 0;
};

} // namespace glasshouse::line::bsc
