#pragma once

// The patch panel: what the lines and the on-screen terminals are plugged into. Text is UTF-8.
//
// A jack is named as on the left of --attach: a line ("020"), a range of lines for one listening port ("040-047"),
// the console ("01F"), or an on-screen terminal ("2741", "2740", "1050", "teletype"). A target is as on the right:
// "serial:/dev/ttyUSB0,terminal=tty33", "tcp:2741", "telnet:2741", "dial:HOST:PORT" or "screen:2741".
// resources/lines/presets.tsv has the options and their defaults.

#include "engine/core/bytes.hpp"
#include "engine/core/time.hpp"
#include "engine/core/unit_address.hpp"

#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace glasshouse::view {

/// Answered by a PlugList. Looking for serial ports takes a few milliseconds.
struct ReadPlugs {};

/// Takes the place of what was in the jack, whose call ends as at a hang-up. One line may be plugged apart from a
/// range that holds it. The choice is kept in site.toml.
struct PlugIn {
    std::string jack;
    std::string target;
};

struct Unplug {
    std::string jack;
};

/// Asks for the LineTraffic of one line, the console or an on-screen terminal; an empty jack ends it.
struct WatchJack {
    std::string jack;
};

/// Adds a jack's traffic to a file; an empty file ends it.
struct RecordJack {
    std::string jack;
    std::string file;
};

/// For a jack that is plugged into a serial port, on which nobody is logged on.
struct TestJack {
    enum class Test { pattern, loopback };

    std::string jack;
    Test test = Test::pattern;
};

/// A PatchOutcome answers PlugIn, Unplug, RecordJack and TestJack, the last when the test has ended.
using PatchCommand = std::variant<ReadPlugs, PlugIn, Unplug, WatchJack, RecordJack, TestJack>;

struct PlugEntry {
    enum class State { waiting, connected, testing, fault };

    std::string jack;
    std::vector<UnitAddress> units{}; ///< none for an on-screen terminal's own jack
    std::string target{};
    State state = State::waiting;
    std::string status{};  ///< a few words, or the cause of a fault
    std::string warning{}; ///< what the adapter cannot do at these settings

    bool operator==(const PlugEntry&) const = default;
};

struct SerialPortEntry {
    std::string device;
    std::string name{};
    /// "serial:DEVICE", with the adapter's serial number where it has one.
    std::string target{};
    unsigned slowest_baud = 0;
    bool reports_break = true;
    /// All that is amiss with it, for whatever terminal.
    std::string warning{};

    bool operator==(const SerialPortEntry&) const = default;
};

struct PlugList {
    std::vector<PlugEntry> plugs{};
    std::vector<SerialPortEntry> ports{};
    std::vector<std::string> recorded_jacks{};

    bool operator==(const PlugList&) const = default;
};

struct PatchOutcome {
    std::string jack;
    std::string text;
    bool refused = false;
};

struct TrafficEntry {
    Time time{}; ///< since the room was opened
    bool from_terminal = false;
    std::optional<Byte> byte{}; ///< none for a break or a change of signal, or where a password is masked
    std::string meaning{};
};

struct ModemLamps {
    /// The port has real modem signals. Otherwise DTR is the computer's being ready, DCD a call, and the rest dark.
    bool wired = false;
    bool dtr = false;
    bool rts = false;
    bool dsr = false;
    bool dcd = false;
    bool cts = false;
    bool ring = false;

    bool operator==(const ModemLamps&) const = default;
};

/// At most twenty a second, and only when there is news.
struct LineTraffic {
    std::string jack;
    std::vector<TrafficEntry> entries{};
    std::size_t skipped = 0; ///< entries before these, that came too fast to show
    ModemLamps lamps{};
};

using PatchEvent = std::variant<PlugList, PatchOutcome, LineTraffic>;

} // namespace glasshouse::view
