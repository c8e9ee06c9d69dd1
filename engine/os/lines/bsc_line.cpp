#include "engine/os/lines/bsc_line.hpp"

#include "engine/s360/devices/bsc_port.hpp"

namespace glasshouse::os {

namespace bsc = line::bsc;
using s360::BscPort;

namespace {

std::deque<Bytes> writes_for(const bsc::Frame& frame) {
    if (!frame.transparent) {
        return {bsc::encode(frame, bsc::Framing::hercules)};
    }
    std::deque<Bytes> writes;
    for (const Bytes& part : frame.parts) {
        Bytes& write = writes.emplace_back(writes.empty() ? Bytes{} : Bytes{bsc::code::dle, bsc::code::itb});
        append(write, Bytes{bsc::code::dle, bsc::code::stx});
        append(write, part);
    }
    writes.push_back({bsc::code::dle, frame.last ? bsc::code::etx : bsc::code::etb});
    return writes;
}

/// In storage nothing marks a DLE as control, so ITB is looked for only where a whole card ends.
bsc::Frame transparent_frame(ByteView stored) {
    constexpr std::size_t card = 80;
    const Bytes between{bsc::code::dle, bsc::code::itb, bsc::code::dle, bsc::code::stx};
    ByteView text = stored.subspan(2, stored.size() - 4);
    bsc::Frame frame{.kind = stored.back() == bsc::code::enq ? bsc::Frame::Kind::ttd : bsc::Frame::Kind::block,
                     .transparent = true,
                     .last = stored.back() == bsc::code::etx};
    while (text.size() % (card + between.size()) == card && text.size() > card &&
           std::ranges::equal(text.subspan(card, between.size()), between)) {
        frame.parts.emplace_back(text.begin(), text.begin() + card);
        text = text.subspan(card + between.size());
    }
    frame.parts.emplace_back(text.begin(), text.end());
    return frame;
}

bsc::Frame frame_read(const IoResult& result) {
    const Bytes& stored = result.data;
    bsc::Frame frame{bsc::Frame::Kind::garbage};
    if (stored.size() >= 4 && stored[0] == bsc::code::dle && stored[1] == bsc::code::stx) {
        frame = transparent_frame(stored);
    } else {
        bsc::Decoder decoder(bsc::Framing::hercules);
        for (const Byte byte : stored) {
            if (auto whole = decoder.take(byte, {})) {
                frame = std::move(*whole);
                break;
            }
        }
    }
    frame.damaged = result.unit_check();
    return frame;
}

} // namespace

BscLine::BscLine(UnitIo& unit, bsc::Procedure& link, Task& owner) : unit_(unit), owner_(owner), link_(link) {
    unit_.set_owner(&owner);
}

void BscLine::await_call() {
    state_ = State::enabling;
    link_.reset();
    writes_.clear();
    arriving_ = false;
}

void BscLine::hang_up() {
    if (state_ != State::disabled) {
        state_ = State::clearing;
    }
}

bool BscLine::collect(Time now) {
    if (const auto result = unit_.take_result()) {
        const Byte command = std::exchange(command_, 0);
        if (command == BscPort::disable) {
            state_ = State::disabled;
        } else if (command == BscPort::enable) {
            state_ = state_ == State::enabling && !result->halted ? State::connected : state_;
        } else if (command == BscPort::read) {
            link_.received(frame_read(*result), now);
        } else if (result->unit_check()) {
            link_.reset();
            writes_.clear();
            return std::exchange(state_, State::clearing) == State::connected;
        } else if (command == BscPort::prepare) {
            arriving_ = !result->halted;
        } else if (writes_.empty()) {
            link_.transmitted(now);
        }
    }
    if (connected() && !arriving_ && command_ != BscPort::read) {
        link_.advance(now);
    }
    return false;
}

void BscLine::proceed(Time now, std::optional<Time> wake) {
    if (writes_.empty() && command_ != BscPort::write) {
        if (const auto frame = link_.take_output()) {
            writes_ = writes_for(*frame);
        }
    }
    const bool only_waiting = command_ == BscPort::prepare || command_ == BscPort::enable;
    if (!unit_.busy()) {
        start_next();
    } else if (only_waiting && (!writes_.empty() || state_ == State::clearing)) {
        unit_.halt();
    }
    if (const auto deadline = link_.deadline(); deadline && connected() && command_ != BscPort::read) {
        wake = std::min(wake.value_or(*deadline), *deadline);
    }
    if (wake) {
        owner_.post_after(std::max(*wake - now, Duration::zero()));
    }
}

void BscLine::start_next() {
    if (!writes_.empty()) {
        unit_.write(command_ = BscPort::write, writes_.front());
        writes_.pop_front();
    } else if (state_ == State::clearing || state_ == State::enabling) {
        start(state_ == State::clearing ? BscPort::disable : BscPort::enable);
    } else if (connected() && std::exchange(arriving_, false)) {
        unit_.read(command_ = BscPort::read, buffer_size);
    } else if (connected()) {
        start(BscPort::prepare);
    }
}

} // namespace glasshouse::os
