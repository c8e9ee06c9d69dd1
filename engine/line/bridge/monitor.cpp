#include "engine/line/bridge/monitor.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/text.hpp"

#include <bit>
#include <utility>

namespace glasshouse::line {

namespace {

std::string_view ascii_name(Byte code) {
    static const std::vector<std::string_view> names =
        split("NUL SOH STX ETX EOT WRU ACK BEL BS HT LF VT FF CR SO SI DLE XON DC2 XOFF DC4 NAK SYN ETB CAN EM SUB ESC "
              "FS GS RS US space",
              ' ');
    if (code >= 0x7F) {
        return code == 0x7F ? "DEL" : "not ASCII";
    }
    return code < names.size() ? names[code] : std::string_view();
}

std::string_view line_code_name(Byte code) {
    static const std::map<Byte, std::string_view> names{{control::circle_c, "circle-C (end)"},
                                                        {control::circle_b, "circle-B (end of block)"},
                                                        {control::upper_case, "shift up"},
                                                        {control::lower_case, "shift down"},
                                                        {control::new_line, "new line"},
                                                        {control::backspace, "backspace"},
                                                        {control::idle, "idle"},
                                                        {control::tab, "tab"},
                                                        {control::space, "space"},
                                                        {0x3B, "line feed"},
                                                        {0x7F, "delete"},
                                                        {0x3E, "prefix"},
                                                        {0x38, "bypass"},
                                                        {0x58, "restore"},
                                                        {0x19, "punch on"},
                                                        {0x79, "punch off"},
                                                        {0x1A, "reader stop"}};
    const auto found = names.find(code);
    return found == names.end() ? std::string_view() : found->second;
}

} // namespace

Monitor::Monitor(const Wiring& wiring, bool on_the_wire, Timeline& timers, Reader& reader)
    : wiring_(wiring), on_the_wire_(on_the_wire), timers_(timers), reader_(reader) {}

void Monitor::signal(bool from_terminal, const std::string& what) {
    if (reader_.wanted()) {
        reader_.note(from_terminal, std::nullopt, what);
    }
}

void Monitor::follow(bool from_terminal, Arrival arrival) {
    if (arrival.kind == Arrival::Kind::line_break) {
        secret(true, '\n');
        signal(from_terminal, "break");
        return;
    }
    const Byte byte = arrival.value;
    if (wiring_.synchronous) {
        follow_synchronous(from_terminal, byte);
        return;
    }
    const Byte low = byte & 0x7FU;
    Reading reading;
    if (wiring_.line_code) {
        const bool lacks_check_bit = wiring_.framing.data_bits == 6 && std::popcount(low) % 2 == 0;
        reading = read_line_code(on_the_wire_ ? uart_order(lacks_check_bit ? low | 0x40U : low) : low);
    } else if (wiring_.echo == Wiring::Echo::loop && from_terminal && loop_.is_ours(byte, timers_.now())) {
        reading.name = "our own, round the loop";
    } else {
        const Byte code = wiring_.ignores_eighth_bit() ? low : byte;
        reading = {static_cast<char>(code), ascii_name(code)};
    }
    if (wiring_.echo == Wiring::Echo::loop && !from_terminal) {
        loop_.sent(byte, timers_.now());
    }
    const bool masked = reading.character && secret(from_terminal, *reading.character);
    if (!reader_.wanted()) {
        return;
    }
    if (masked) {
        reader_.note(from_terminal, std::nullopt, "(password)");
    } else if (arrival.kind == Arrival::Kind::garbled) {
        reader_.note(from_terminal, byte, "framing or parity error");
    } else {
        reader_.note(from_terminal, byte,
                     reading.name.empty() ? to_utf8(std::string(1, reading.character.value_or('?')))
                                          : std::string(reading.name));
    }
}

void Monitor::follow_synchronous(bool from_terminal, Byte byte) {
    namespace code = bsc::code;
    static const std::map<Byte, std::string_view> controls{
        {code::soh, "SOH"}, {code::stx, "STX"}, {code::etx, "ETX"}, {code::dle, "DLE"},
        {code::itb, "ITB"}, {code::etb, "ETB"}, {code::enq, "ENQ"}, {code::syn, "SYN"},
        {code::eot, "EOT"}, {code::nak, "NAK"}, {code::pad, "pad"}, {ebcdic::blank, "space"}};
    static const std::map<Byte, std::string_view> answers{
        {code::ack0, "ACK0"}, {code::ack1, "ACK1"}, {code::wack, "WACK"}, {code::rvi, "RVI"}};
    constexpr std::size_t remembered = 40;
    const char character = ebcdic::decode(byte);
    const auto& names = std::exchange(previous_, byte) == code::dle && answers.contains(byte) ? answers : controls;
    const bool masked = from_terminal && in_password_ && byte > ebcdic::blank;
    if (from_terminal && (character != ' ' || !recent_.ends_with(' '))) {
        recent_ = recent_.substr(recent_.size() < remembered ? 0 : 1) + to_upper({&character, 1});
        in_password_ = masked || (character == ',' && recent_.find(" LOGON ") != std::string::npos);
    }
    if (!reader_.wanted()) {
        return;
    }
    if (masked) {
        reader_.note(from_terminal, std::nullopt, "(password)");
    } else if (names.contains(byte)) {
        reader_.note(from_terminal, byte, std::string(names.at(byte)));
    } else {
        reader_.note(from_terminal, byte, byte < ebcdic::blank ? "data" : to_utf8({&character, 1}));
    }
}

Monitor::Reading Monitor::read_line_code(Byte code) {
    if (std::exchange(lrc_due_, false)) {
        answer_due_ = true;
        return {{}, "LRC"};
    }
    if (std::popcount(code) % 2 == 0) {
        return {{}, code == 0 ? "break" : "parity error"};
    }
    const bool answer = std::exchange(answer_due_, false) || !in_text_;
    if (answer && (code == control::circle_n || code == 0x76)) {
        return {{}, code == control::circle_n ? "circle-N (no)" : "circle-Y (yes)"};
    }
    if (code == control::circle_d && !in_text_) {
        in_text_ = true;
        upper_case_ = false;
        return {{}, "circle-D (start)"};
    }
    lrc_due_ = code == control::circle_b;
    if (line_begun_ && (lrc_due_ || code == control::circle_c)) {
        secret(true, '\n');
    }
    if (code == control::upper_case || code == control::lower_case || code == control::circle_c) {
        upper_case_ = code == control::upper_case;
        in_text_ = in_text_ && code != control::circle_c;
    }
    return {TypewriterCode::of(wiring_.kind.code).decode(upper_case_ ? code | TypewriterCode::shift_bit : code),
            line_code_name(code)};
}

bool Monitor::secret(bool from_terminal, char character) {
    const bool control = static_cast<Byte>(character) < ' ';
    if (!from_terminal) {
        // While a line is being typed, what comes back is its echo.
        if (!line_begun_) {
            mask_.printed({&character, 1});
        }
        return in_password_ && !control && character != '*';
    }
    char key = character == '\r' || character == '\x03' ? '\n' : character;
    key = character == '\x7F' ? '\b' : key;
    if (control && key != '\n' && key != '\b' && key != '\t') {
        return false;
    }
    line_begun_ = key != '\n';
    in_password_ = mask_.keyed({&key, 1}).front() != key;
    return in_password_;
}

std::vector<Arrival> MonitoredPort::read() {
    std::vector<Arrival> arrivals = PortFilter::read();
    for (const Arrival arrival : arrivals) {
        monitor_.follow(!toward_host_, arrival);
    }
    return arrivals;
}

void MonitoredPort::write(ByteView bytes) {
    for (const Byte byte : bytes) {
        monitor_.follow(toward_host_, {byte});
    }
    PortFilter::write(bytes);
}

bool MonitoredPort::set_break(bool on) {
    const bool done = PortFilter::set_break(on);
    if (on && done) {
        monitor_.signal(toward_host_, "break");
    }
    return done;
}

void MonitoredPort::set_dtr(bool on) {
    monitor_.signal(toward_host_, on ? "DTR on" : "DTR off");
    PortFilter::set_dtr(on);
}

} // namespace glasshouse::line
