#include "engine/line/bridge/bsc_bridge.hpp"

namespace glasshouse::line {

BscBridge::BscBridge(End& end, Port& port, const Wiring& wiring, Timeline& timers) : Bridge(end, port, wiring, timers) {
    end_.set_ready(true);
    end_.watch([this] { stir(); });
}

BscBridge::~BscBridge() {
    end_.watch({});
    end_.set_ready(false);
}

void BscBridge::convert(Byte byte, bsc::Decoder& decoder, bsc::Framing to, std::deque<Byte>& converted) {
    if (wiring_.synchronous == bsc::Framing::full) {
        converted.push_back(byte);
    } else if (auto frame = decoder.take(byte, timers_.now()); frame && frame->kind != bsc::Frame::Kind::garbage) {
        // With no check to spoil, a damaged block is passed on as an abandoned one, which also draws NAK.
        frame->kind = frame->damaged ? bsc::Frame::Kind::ttd : frame->kind;
        const Bytes bytes = bsc::encode(*frame, to);
        converted.insert(converted.end(), bytes.begin(), bytes.end());
    }
}

void BscBridge::take_input(const std::vector<Arrival>& arrivals) {
    for (const Arrival arrival : arrivals) {
        convert(arrival.value, from_port_, bsc::Framing::full, inward_);
    }
}

bool BscBridge::attend_line() {
    hung_up_ = end_.take_hang_up() || hung_up_;
    bool moved = false;
    for (; !inward_.empty() && (end_.room() > 0 || hung_up_); inward_.pop_front()) {
        end_.send(inward_.front());
        moved = true;
    }
    // A slow port holds the sender back, so that its wait for an answer starts when the block has left.
    for (; outward_.size() < pacer_.batch() && end_.has_input(); moved = true) {
        convert(*end_.receive(), from_line_, bsc::Framing::hercules, outward_);
    }
    if (moved) {
        stir();
    }
    return moved;
}

Bytes BscBridge::take_output(std::size_t most) {
    const auto last = outward_.begin() + static_cast<std::ptrdiff_t>(std::min(most, outward_.size()));
    Bytes bytes(outward_.begin(), last);
    outward_.erase(outward_.begin(), last);
    return bytes;
}

} // namespace glasshouse::line
