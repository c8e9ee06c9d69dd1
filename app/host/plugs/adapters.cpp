// What the Linux drivers for the common USB adapters can do. They accept a speed that is too low and report it as set,
// so only the maker's number tells.

#include "app/host/plugs/serial_ports.hpp"

#include <algorithm>
#include <filesystem>
#include <fmt/core.h>

namespace glasshouse::app {

namespace {

struct Chip {
    std::uint16_t usb_vendor = 0;
    std::string_view name{};
    unsigned slowest_baud = 0;
    std::string_view break_trouble{};
    bool reports_break = true;
    bool has_six_bits = true;
};

Chip chip_of(const SerialAdapter& adapter) {
    constexpr std::array chips{
        Chip{0x0403, "FTDI", 300, {}, true, false},
        Chip{0x10C4, "CP210x", 300, "Some CP2102 adapters do not report a break."},
        Chip{0x1A86, "CH340", 46,
             "A CH340 reports neither a break nor a parity error, so ATTN and BREAK may not stop output; Ctrl-C does.",
             false},
        Chip{0x067B, "PL2303"}};
    const auto* found = std::ranges::find(chips, adapter.usb_vendor, &Chip::usb_vendor);
    return found == chips.end() ? Chip{} : *found;
}

std::string too_fast(const Chip& chip) {
    return fmt::format("{} adapters cannot go below {} baud, though they seem to; a Teletype 33 or an IBM typewriter "
                       "needs a PL2303, or a converter.",
                       chip.name, chip.slowest_baud);
}

std::string sentences(std::initializer_list<std::string_view> parts) {
    std::string text;
    for (const std::string_view part : parts) {
        text += text.empty() || part.empty() ? "" : " ";
        text += part;
    }
    return text;
}

} // namespace

std::optional<SerialAdapter> SerialPorts::find(const std::string& device, const std::string& identity) {
    std::error_code ignored;
    for (const SerialAdapter& adapter : list()) {
        const bool named = adapter.device == device ||
                           adapter.device == std::filesystem::weakly_canonical(device, ignored) ||
                           std::filesystem::path(adapter.device).filename() == device;
        if (identity.empty() ? named : adapter.identity == identity) {
            return adapter;
        }
    }
    return identity.empty() ? std::optional(SerialAdapter{device}) : std::nullopt;
}

view::SerialPortEntry describe(const SerialAdapter& adapter) {
    const Chip chip = chip_of(adapter);
    const std::string name = adapter.description.empty() ? "serial port" : adapter.description;
    return {
        .device = adapter.device,
        .name = chip.name.empty() ? name : fmt::format("{} ({})", name, chip.name),
        .target =
            fmt::format("serial:{}{}{}", adapter.device, adapter.identity.empty() ? "" : ",adapter=", adapter.identity),
        .slowest_baud = chip.slowest_baud,
        .reports_break = chip.reports_break,
        .warning = sentences({adapter.forbidden, chip.slowest_baud > 110 ? too_fast(chip) : "", chip.break_trouble})};
}

std::string shortcoming(const SerialAdapter& adapter, const line::Wiring& wiring) {
    const Chip chip = chip_of(adapter);
    const bool lacks_bits = wiring.framing.data_bits == 6 && !chip.has_six_bits;
    return sentences({wiring.baud < chip.slowest_baud ? too_fast(chip) : "",
                      lacks_bits ? "It has no six-bit mode: use bits=7N1." : "", chip.break_trouble});
}

} // namespace glasshouse::app
