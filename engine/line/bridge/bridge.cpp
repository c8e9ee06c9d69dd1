#include "engine/line/bridge/bridge.hpp"

#include "engine/line/bridge/ascii/ascii_bridge.hpp"
#include "engine/line/bridge/bsc_bridge.hpp"
#include "engine/line/bridge/code_bridge.hpp"

namespace glasshouse::line {

namespace {
/// A caller who never reads is no longer listened to, for even Telnet's own answers would pile up.
constexpr std::size_t most_unsent = 32'768;
} // namespace

std::unique_ptr<Bridge> Bridge::make(End& end, Port& port, const Wiring& wiring, Timeline& timers) {
    if (wiring.synchronous) {
        return std::make_unique<BscBridge>(end, port, wiring, timers);
    }
    if (wiring.line_code || wiring.toward_host) {
        return std::make_unique<CodeBridge>(end, port, wiring, timers);
    }
    return std::make_unique<AsciiBridge>(end, port, wiring, timers);
}

Bridge::Bridge(End& end, Port& port, const Wiring& wiring, Timeline& timers)
    : end_(end), port_(port), wiring_(wiring), timers_(timers),
      pacer_(timers, wiring.character_time, [this] { stir(); }) {
    if (pacer_.paced() && !wiring.toward_host) {
        // The terminal sets the pace, at either speed of the room, and a Write ends when the printing does.
        end.set_character_time(Duration::zero());
        end.set_window(pacer_.batch());
    }
}

bool Bridge::service() {
    if (!std::exchange(stirred_, false)) {
        return false;
    }
    bool worked = false;
    if (wants_input() && port_.unsent() < most_unsent) {
        if (const std::vector<Arrival> arrivals = port_.read(); !arrivals.empty()) {
            take_input(arrivals);
            worked = stirred_ = true;
        }
    }
    worked = attend_line() || worked;
    return send() || worked;
}

bool Bridge::send() {
    if (!has_output()) {
        return false;
    }
    Bytes bytes;
    if (const std::size_t allowed = pacer_.allowance(); allowed > 0 && port_.unsent() <= pacer_.batch()) {
        bytes = take_output(allowed);
        pacer_.spend(bytes.size());
        port_.write(bytes);
    }
    if (pacer_.paced() || pacer_.allowance() == 0) {
        pacer_.wait();
    } else if (!bytes.empty()) {
        stir();
    }
    return !bytes.empty();
}

} // namespace glasshouse::line
