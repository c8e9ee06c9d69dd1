#include "engine/s360/devices/bsc_port.hpp"

namespace glasshouse::s360 {

namespace bsc = line::bsc;

namespace {

constexpr Duration longest_bsc_silence = std::chrono::seconds(3);
/// The modem's turn from receiving to sending.
constexpr Duration turnaround_time = std::chrono::milliseconds(8);

/// As on a line with no check bytes, but with each DLE of the text once only.
Bytes stored_form(const bsc::Frame& frame) {
    if (!frame.transparent) {
        return bsc::encode(frame, bsc::Framing::hercules);
    }
    bsc::Frame empty = frame;
    empty.parts = {{}};
    const Bytes shell = bsc::encode(empty, bsc::Framing::hercules);
    Bytes stored(shell.begin(), shell.end() - 2);
    for (const Bytes& part : frame.parts) {
        if (&part != &frame.parts.front()) {
            append(stored, Bytes{bsc::code::dle, bsc::code::itb, bsc::code::dle, bsc::code::stx});
        }
        append(stored, part);
    }
    append(stored, ByteView(shell).last(2));
    return stored;
}

} // namespace

BscPort::BscPort(Clock& clock, line::End& end, unsigned bits_a_second)
    : BasicDevice(clock.devices()), clock_(clock), end_(end),
      character_time_(Duration(std::chrono::seconds(8)) / bits_a_second), pace_(clock.devices(), [this] { advance(); }),
      silence_(clock.timers(), [this] {
          received_.reset();
          conclude(outcome_ ? *outcome_ : check(sense_time_out));
      }) {
    end_.watch([this] {
        if (!pace_.pending()) {
            advance();
        }
    });
}

BscPort::~BscPort() {
    end_.watch({});
}

Byte BscPort::begin(Byte command) {
    switch (command) {
    case set_mode:
    case Ccw::no_operation:
        return unit_status::done;
    case enable:
    case disable:
        if (command == disable || !end_.ready()) {
            hung_up_ = syn_taken_ = transparent_ = false;
            received_.reset();
            written_.reset();
        }
        end_.set_ready(command == enable);
        break;
    case read:
        silence_.start(longest_bsc_silence);
        break;
    case write:
    case prepare:
        break;
    default:
        return check(sense::command_reject);
    }
    command_ = command;
    pace_.start(command == write && !transparent_ ? turnaround_time : Duration::zero());
    return 0;
}

void BscPort::advance() {
    // Dropping ready keeps a second caller out of the first one's session.
    if (end_.take_hang_up()) {
        hung_up_ = true;
        end_.set_ready(false);
    }
    if (!command_) {
        return;
    }
    if (outcome_ || command_ == disable || (command_ == prepare && synchronized())) {
        conclude(outcome_.value_or(0));
    } else if (command_ == enable) {
        if (end_.carrier() || hung_up_) {
            conclude(0);
        }
    } else if (!end_.ready() && !(hung_up_ && end_.has_input())) {
        conclude(check(sense::intervention_required));
    } else if (command_ == write) {
        advance_write();
    } else if (command_ == read) {
        advance_read();
    }
}

bool BscPort::synchronized() {
    while (!syn_taken_ && end_.has_input()) {
        syn_taken_ = end_.receive() == bsc::code::syn;
    }
    return syn_taken_;
}

std::size_t BscPort::batch() const {
    return clock_.speed() == Speed::max ? line::End::capacity : 1;
}

void BscPort::take_written() {
    Bytes stored(remaining());
    stored.resize(get(stored));
    // The first two bytes of a later Write are what ends the transparent text.
    std::size_t plain = std::exchange(transparent_, false) ? 2 : 0;
    Byte previous = 0;
    for (const Byte byte : stored) {
        pass_on(byte);
        if (transparent_ && byte == bsc::code::dle) {
            pass_on(byte);
        }
        transparent_ = transparent_ || (plain == 0 && previous == bsc::code::dle && byte == bsc::code::stx);
        plain -= plain > 0 ? 1 : 0;
        previous = byte;
    }
}

void BscPort::pass_on(Byte byte) {
    if (const auto frame = written_.take(byte, {}); frame && frame->kind != bsc::Frame::Kind::garbage) {
        const Bytes wire = bsc::encode(*frame, bsc::Framing::full);
        unsent_.insert(unsent_.end(), wire.begin(), wire.end());
    }
}

void BscPort::advance_write() {
    if (unsent_.empty() && remaining() > 0) {
        take_written();
        pace_.start({});
        return;
    }
    if (unsent_.empty()) {
        conclude(0);
        return;
    }
    std::size_t sent = 0;
    for (; sent < batch() && !unsent_.empty() && (end_.room() > 0 || !end_.carrier()); ++sent) {
        end_.send(unsent_.front());
        unsent_.pop_front();
    }
    if (sent > 0) {
        pace_.start(character_time_ * static_cast<int>(sent));
    }
}

void BscPort::advance_read() {
    if (std::exchange(syn_taken_, false)) {
        received_.take(bsc::code::syn, clock_.now());
    }
    std::size_t taken = 0;
    for (; taken < batch() && !outcome_ && end_.has_input(); ++taken) {
        if (const auto frame = received_.take(*end_.receive(), clock_.now())) {
            store(*frame);
        }
    }
    if (taken > 0) {
        pace_.start(end_.has_input() && batch() == 1 ? character_time_ : Duration::zero());
        if (received_.within_frame(clock_.now())) {
            silence_.start(longest_bsc_silence);
        }
    }
}

void BscPort::store(const bsc::Frame& frame) {
    if (frame.kind == bsc::Frame::Kind::garbage) {
        outcome_ = check(sense::data_check);
        return;
    }
    const Bytes stored = stored_form(frame);
    if (put(stored) < stored.size()) {
        outcome_ = check(sense_lost_data);
    } else if (frame.damaged) {
        outcome_ = check(sense::data_check);
    } else {
        outcome_ = frame.kind == bsc::Frame::Kind::eot ? unit_status::unit_exception : Byte{0};
    }
}

void BscPort::halt() {
    if (command_) {
        conclude(outcome_.value_or(0));
    }
}

void BscPort::conclude(Byte status) {
    pace_.cancel();
    silence_.cancel();
    command_.reset();
    outcome_.reset();
    unsent_.clear();
    finish(unit_status::done | status);
}

void BscPort::reset() {
    BasicDevice::reset();
    pace_.cancel();
    silence_.cancel();
    command_.reset();
    outcome_.reset();
    unsent_.clear();
    end_.set_ready(false);
    end_.take_hang_up();
    hung_up_ = false;
}

} // namespace glasshouse::s360
