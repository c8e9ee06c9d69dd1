#pragma once

#include "engine/core/bytes.hpp"
#include "engine/line/bsc/frame.hpp"
#include "engine/line/terminal_kind.hpp"

#include <map>
#include <string>

namespace glasshouse::line {

struct Framing {
    enum class Parity { none, even, odd, mark, space };

    unsigned data_bits = 8;
    Parity parity = Parity::none;
    unsigned stop_bits = 1;
};

/// How a terminal, or a distant computer, is joined to a port. resources/lines/presets.tsv explains each field.
struct Wiring {
    enum class Medium { tcp, telnet, serial };
    enum class Eighth { utf8, ascii, zero, even, odd, mark };
    enum class Echo { host, local, loop };
    enum class Carrier { none, dcd, dsr, cts };
    enum class Dtr { on, call, off };
    using Options = std::map<std::string, std::string, std::less<>>;

    /// With `toward_host`, the terminal is ours and the port leads to a computer.
    /// Throws InputError, naming the option, for one that is unknown, wrong, or not for this line or medium.
    static Wiring of(const Options& options, Medium medium, const TerminalKind& kind, bool toward_host = false);
    /// For a binary synchronous line.
    static Wiring of_synchronous(Options options, Medium medium);

    bool ignores_eighth_bit() const { return eighth >= Eighth::zero; }
    /// An ASCII character with the eighth bit that is wanted.
    Byte with_eighth_bit(Byte character) const;
    Duration frame_time() const;

    TerminalKind kind{};
    bool toward_host = false;
    /// The typewriter's own code is on the wire, as UART bytes.
    bool line_code = false;
    /// Only on a binary synchronous line.
    std::optional<bsc::Framing> synchronous{};
    unsigned baud = 9600;
    Framing framing{};
    /// Nothing, if output is not paced.
    std::optional<Duration> character_time{};
    Eighth eighth = Eighth::utf8;
    bool capitals = false;
    Echo echo = Echo::local;
    bool feed = false;
    unsigned fill = 0;
    unsigned width = 0;
    bool backspace = true;
    bool xoff = false;
    Carrier carrier = Carrier::none;
    Dtr dtr = Dtr::on;
};

/// A line code as a UART sends it, or the other way round: the seven bits in reverse.
constexpr Byte uart_order(Byte code) {
    unsigned reversed = 0;
    for (unsigned bit = 0; bit < 7; ++bit) {
        reversed = reversed << 1U | (code >> bit & 1U);
    }
    return static_cast<Byte>(reversed);
}

} // namespace glasshouse::line
