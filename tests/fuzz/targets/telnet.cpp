// What arrives at a port, through Telnet, the monitor and a bridge to a computer that sends it all back. The first two
// bytes choose the wiring and how much arrives at a time.

#include "engine/line/bridge/attendant.hpp"
#include "engine/line/bridge/monitor.hpp"
#include "engine/line/bridge/telnet_port.hpp"
#include "tests/fuzz/harness.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/test_port.hpp"

namespace glasshouse::fuzz {

namespace {

using line::TerminalType;
using line::Wiring;
using Medium = Wiring::Medium;

const std::vector<Wiring>& all_wirings() {
    static const std::vector<Wiring> wirings = [] {
        std::vector<Wiring> all{Wiring::of({}, Medium::telnet, {}),
                                Wiring::of({{"terminal", "tty33"}, {"echo", "loop"}}, Medium::serial, {}),
                                Wiring::of({{"terminal", "vt100"}, {"width", "9"}}, Medium::telnet, {}),
                                Wiring::of({}, Medium::tcp, {}, true),
                                Wiring::of_synchronous({}, Medium::tcp),
                                Wiring::of_synchronous({{"framing", "full"}}, Medium::tcp)};
        for (const auto type : {TerminalType::ibm2741, TerminalType::ibm2740, TerminalType::ibm1050}) {
            all.push_back(Wiring::of({}, Medium::tcp, {type}));
            all.push_back(Wiring::of({}, Medium::serial, {type}));
        }
        return all;
    }();
    return wirings;
}

struct IdleReader : line::Monitor::Reader {
    bool wanted() const override { return true; }
    void note(bool /*from_terminal*/, std::optional<Byte> /*byte*/, std::string /*meaning*/) override {}
};

} // namespace

void telnet(std::string_view input) {
    const unsigned choice = take_byte(input);
    const std::size_t piece = take_byte(input) % 32 + 1;
    const Wiring& wiring = all_wirings()[choice % all_wirings().size()];

    test::Cable cable;
    test::TestPort<> port(cable);
    line::TelnetPort negotiated(port, choice < 128);
    Timeline timers;
    IdleReader reader;
    line::MonitoredPort monitored(wiring.synchronous ? port : static_cast<line::Port&>(negotiated), wiring, timers,
                                  reader);
    line::Line wire(timers);
    line::End& computer = wire.central();
    computer.set_ready(true);
    line::Attendant attendant(wire.remote(), monitored, wiring, timers);

    // A typewriter's bridge reads its line code from the computer, so the computer says something of its own too.
    const bool computer_speaks = wiring.kind.typewriter() && !wiring.line_code;
    for (std::size_t at = 0; at < input.size() + 4 * piece; at += piece) {
        const std::string_view bytes = input.substr(std::min(at, input.size()), piece);
        if (computer_speaks && at / piece % 2 == 0) {
            computer.send(bytes_of(bytes));
        } else {
            cable.send(bytes);
        }
        computer.take_break();
        while (const auto byte = computer.receive()) {
            computer.send(*byte);
        }
        computer.set_listening(computer.unread_at_far_end() == 0);
        timers.advance_to(timers.now() + std::chrono::milliseconds(150));
        attendant.stir();
        attendant.service();
    }
}

} // namespace glasshouse::fuzz
