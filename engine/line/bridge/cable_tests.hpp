#pragma once

#include "engine/line/bridge/bridge.hpp"

namespace glasshouse::line {

/// A test that has a port to itself.
class CableTest {
public:
    struct Outcome {
        std::string text;
        bool passed = false;
    };

    /// Three lines that have every letter and digit, sent as the system would send them.
    static std::unique_ptr<CableTest> pattern(Port& port, const Wiring& wiring, Timeline& timers);
    /// For a port whose output is joined to its input: sends bytes and a break, and says what came back.
    static std::unique_ptr<CableTest> loopback(Port& port, const Wiring& wiring, Timeline& timers);

    virtual ~CableTest() = default;
    /// Call it whenever time has passed or the port has news, until it gives an outcome.
    virtual std::optional<Outcome> service() = 0;
};

} // namespace glasshouse::line
