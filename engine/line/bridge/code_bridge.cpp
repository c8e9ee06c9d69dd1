#include "engine/line/bridge/code_bridge.hpp"

#include <bit>

namespace glasshouse::line {

namespace {

constexpr Duration break_time = std::chrono::milliseconds(200);
constexpr Byte check_bit = 0x01;

bool has_odd_parity(Byte code) {
    return std::popcount(code) % 2 == 1;
}

} // namespace

CodeBridge::CodeBridge(End& end, Port& port, const Wiring& wiring, Timeline& timers)
    : Bridge(end, port, wiring, timers), echo_(wiring.echo == Wiring::Echo::loop),
      break_ends_(timers, [this] { stir(); }) {
    end_.set_ready(true);
    end_.set_listening(true);
    end_.watch([this] { stir(); });
}

CodeBridge::~CodeBridge() {
    if (breaking_) {
        port_.set_break(false);
    }
    end_.watch({});
    end_.set_listening(false);
    end_.set_ready(false);
}

void CodeBridge::take_input(const std::vector<Arrival>& arrivals) {
    for (const Arrival arrival : arrivals) {
        if (wiring_.line_code) {
            take_line_code(arrival);
        } else if (const Byte code = arrival.value & 0x7FU;
                   arrival.kind == Arrival::Kind::data && !echo_.is_ours(code, timers_.now())) {
            waiting_.push_back(code);
        }
    }
}

void CodeBridge::take_line_code(Arrival arrival) {
    const bool six_bits = wiring_.framing.data_bits == 6;
    Byte code = uart_order(arrival.value & (six_bits ? 0x3FU : 0x7FU));
    const bool garbled = arrival.kind == Arrival::Kind::garbled;
    // With six bits the UART has checked the parity. A fault that it found must show as one on the line.
    if ((six_bits || garbled) && has_odd_parity(code) == garbled) {
        code ^= check_bit;
    }
    const bool is_lrc = std::exchange(lrc_due_, code == control::circle_b && !lrc_due_);
    if (arrival.kind == Arrival::Kind::line_break || (code == 0 && !is_lrc)) {
        end_.send_break();
    } else {
        waiting_.push_back(code);
    }
}

bool CodeBridge::attend_line() {
    hung_up_ = end_.take_hang_up() || hung_up_;
    if (breaking_ && !break_ends_.pending()) {
        breaking_ = false;
        port_.set_break(false);
    }
    if (end_.take_break() && !breaking_) {
        breaking_ = port_.set_break(true);
        if (!breaking_) {
            port_.write(Bytes{0});
        }
        break_ends_.start(break_time);
        pacer_.rest(breaking_ ? break_time + wiring_.frame_time() : wiring_.frame_time());
    }
    const std::size_t before = waiting_.size();
    for (; !waiting_.empty() && end_.room() > 0; waiting_.pop_front()) {
        end_.send(waiting_.front());
    }
    if (before > 0 && waiting_.empty()) {
        stir();
    }
    return waiting_.size() != before;
}

Bytes CodeBridge::take_output(std::size_t most) {
    Bytes bytes;
    while (bytes.size() < most && end_.has_input()) {
        const Byte code = *end_.receive();
        if (wiring_.line_code) {
            bytes.push_back(uart_order(code) & (wiring_.framing.data_bits == 6 ? 0x3FU : 0x7FU));
            continue;
        }
        bytes.push_back(wiring_.with_eighth_bit(code < 0x80 ? code : Byte{'^'}));
        if (wiring_.echo != Wiring::Echo::local) {
            echo_.sent(bytes.back(), timers_.now());
        }
        if (wiring_.echo == Wiring::Echo::host && code == '\r') {
            echo_.sent('\n', timers_.now());
        }
    }
    return bytes;
}

} // namespace glasshouse::line
