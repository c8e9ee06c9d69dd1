#include "engine/line/bridge/ascii/ascii_bridge.hpp"

namespace glasshouse::line {

namespace {

constexpr Byte control_c = 0x03;
constexpr Byte xon = 0x11;
constexpr Byte xoff = 0x13;
/// Never part of UTF-8, so it reaches the system as a character that has no code, and is not passed over.
constexpr char unreadable = '\xFF';

} // namespace

AsciiBridge::AsciiBridge(End& end, Port& port, const Wiring& wiring, Timeline& timers)
    : Bridge(end, port, wiring, timers), terminal_(wiring.kind, end, [this] { stir(); }), printer_(wiring) {
    if (pacer_.paced()) {
        terminal_.print_ahead(1);
    }
}

void AsciiBridge::take_input(const std::vector<Arrival>& arrivals) {
    terminal_.set_echo(echoing(), wiring_.backspace ? "\b \b" : "_");
    std::string keys;
    for (const auto [value, kind] : arrivals) {
        const Byte key = wiring_.ignores_eighth_bit() ? value & 0x7FU : value;
        if (kind == Arrival::Kind::line_break || (kind == Arrival::Kind::data && key == control_c)) {
            attention(keys);
        } else if (kind == Arrival::Kind::garbled) {
            keys += unreadable;
        } else if (wiring_.echo != Wiring::Echo::loop || !loop_.is_ours(key, timers_.now())) {
            take_key(key, keys);
        }
    }
    terminal_.feed(keys);
}

void AsciiBridge::take_key(Byte key, std::string& keys) {
    if (key == xon || key == xoff) {
        held_ = wiring_.xoff && key == xoff;
        return;
    }
    if (!echoing()) {
        printer_.key_printed(key);
    }
    keys += static_cast<char>(key);
}

void AsciiBridge::attention(std::string& keys) {
    held_ = false;
    terminal_.feed(std::exchange(keys, {}));
    // A prompt that is on its way is left to finish; and an IBM typewriter's line has its turns to keep.
    if (pacer_.paced() && !end_.far_end_listening() && !wiring_.kind.typewriter()) {
        end_.discard_input();
        terminal_.take_output();
        printer_.abandon();
    }
    terminal_.attention();
}

bool AsciiBridge::attend_line() {
    // An XON could not be read now, or the call is over.
    held_ = held_ && terminal_.wants_input();
    return false;
}

bool AsciiBridge::has_output() {
    if (end_.far_end_listening() && !end_.has_input() && !terminal_.has_output()) {
        printer_.place_carriage();
    }
    return !held_ && (!printer_.empty() || terminal_.has_output());
}

Bytes AsciiBridge::take_output(std::size_t most) {
    Bytes bytes;
    printer_.take(bytes, most);
    while (bytes.size() < most && terminal_.has_output()) {
        printer_.print(terminal_.take_output());
        printer_.take(bytes, most);
    }
    if (wiring_.echo == Wiring::Echo::loop) {
        for (const Byte byte : bytes) {
            loop_.sent(byte, timers_.now());
        }
    }
    return bytes;
}

} // namespace glasshouse::line
