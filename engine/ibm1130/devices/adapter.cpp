#include "engine/ibm1130/devices/adapter.hpp"

#include "engine/ibm1130/lamps.hpp"

namespace glasshouse::ibm1130 {

namespace {

constexpr Duration receive_time_out = std::chrono::seconds(3);
constexpr Duration transmit_time_out = std::chrono::milliseconds(1250);
constexpr Duration program_time_out = std::chrono::milliseconds(350);

} // namespace

Adapter::Adapter(Bus& bus, unsigned bits_a_second)
    : bus_(bus), responses_(bus, adapter::level, adapter::ilsw),
      character_time_(Duration(std::chrono::seconds(8)) / bits_a_second),
      shifting_(bus.clock.devices(), [this] { next_character(); }),
      time_out_(bus.clock.timers(), [this] { responses_.raise(adapter::time_out); }),
      program_timer_(bus.clock.timers(), [this] {
          responses_.raise(adapter::time_out);
          start_time_out();
      }) {}

Adapter::~Adapter() {
    plug(nullptr);
}

void Adapter::plug(line::End* end) {
    if (end_ != nullptr) {
        end_->watch({});
        end_->set_ready(false);
    }
    end_ = end;
    if (end_ != nullptr) {
        end_->watch([this] { line_changed(); });
        end_->set_ready(powered_);
    }
}

void Adapter::set_power(bool on) {
    powered_ = on;
    if (end_ != nullptr) {
        end_->set_ready(on);
    }
}

void Adapter::line_changed() {
    end_->take_hang_up();
    if (!std::exchange(had_carrier_, carrier()) && carrier() && auto_answer_) {
        responses_.raise(adapter::auto_answer_request);
    }
    resume();
    bus_.lamps_changed();
}

/// The character clock rests while there is nothing to receive, or no room to send.
void Adapter::resume() {
    const bool arrived = state_ == State::receiving && end_ != nullptr && end_->has_input();
    if ((arrived || state_ == State::transmitting) && !shifting_.pending()) {
        shifting_.start(character_time_);
    }
}

void Adapter::execute(const Iocc& iocc) {
    if (iocc.function == Function::write) {
        write(iocc);
    } else if (iocc.function == Function::read && !iocc.has(0x03)) {
        bus_.storage[iocc.address] = word(unsigned{received_} << 8U);
        unread_ = false;
    } else if (iocc.function == Function::control) {
        control(iocc);
    } else if (iocc.function == Function::initiate_read) {
        enter(State::receiving);
    } else if (iocc.function == Function::initiate_write && iocc.has(adapter::reset_adapter)) {
        reset();
    } else if (iocc.function == Function::initiate_write && state_ != State::transmitting) {
        enter(State::transmitting);
    }
}

void Adapter::write(const Iocc& iocc) {
    const auto character = static_cast<Byte>(bus_.storage[iocc.address] >> 8U);
    alarm_ = (alarm_ || iocc.has(adapter::alarm_on)) && !iocc.has(adapter::alarm_off);
    if (iocc.has(adapter::set_sync_character)) {
        sync_ = character;
    }
    if (iocc.has(adapter::set_sync_character | adapter::alarm_on | adapter::alarm_off)) {
        return;
    }
    if (state_ == State::transmitting && !to_send_) {
        to_send_ = character & frame_mask_;
    } else {
        responses_.raise(adapter::check);
    }
}

void Adapter::control(const Iocc& iocc) {
    using namespace adapter;
    auto_answer_ = (auto_answer_ || iocc.has(enable_auto_answer)) && !iocc.has(disable_auto_answer);
    if (iocc.has(toggle_program_timer) && program_timer_.pending()) {
        program_timer_.cancel();
        start_time_out();
    } else if (iocc.has(toggle_program_timer)) {
        program_timer_.start(program_time_out);
        time_out_.cancel();
    }
    if (iocc.has(synchronize) && state_ != State::transmitting) {
        enter(State::transmitting);
    } else if (iocc.has(synchronize)) {
        start_time_out();
    }
    if (iocc.has(end_operation)) {
        program_timer_.cancel();
        enter(State::idle);
    }
    if (iocc.has(six_bit_frame | seven_bit_frame)) {
        frame_mask_ = iocc.has(six_bit_frame) ? 0xFC : 0xFE;
    }
}

void Adapter::enter(State state) {
    if (const auto last = std::exchange(to_send_, std::nullopt); last && end_ != nullptr) {
        end_->send(*last);
    }
    if (state == State::transmitting && end_ != nullptr) {
        end_->discard_input();
    }
    state_ = state;
    phase_ = Phase::hunting;
    frame_mask_ = 0xFF;
    asked_ = false;
    unread_ = false;
    if (state == State::idle) {
        shifting_.cancel();
    } else {
        shifting_.start(character_time_);
    }
    start_time_out();
}

void Adapter::start_time_out() {
    if (state_ == State::idle || program_timer_.pending()) {
        time_out_.cancel();
    } else {
        time_out_.start(state_ == State::receiving ? receive_time_out : transmit_time_out);
    }
}

void Adapter::next_character() {
    if (state_ == State::transmitting) {
        transmit();
    } else {
        receive();
    }
    bus_.lamps_changed();
}

void Adapter::transmit() {
    // One place is kept for the character that goes out at the turnaround.
    if (carrier() && end_->room() < 2 && end_->unread_at_far_end() != 0) {
        return;
    }
    const bool gap = std::exchange(asked_, true) && !to_send_;
    if (end_ != nullptr && (to_send_ || gap)) {
        end_->send(to_send_.value_or(sync_));
    }
    to_send_.reset();
    responses_.raise(adapter::write_response | bits_if(gap, adapter::check));
    shifting_.start(character_time_);
}

void Adapter::receive() {
    if (end_ == nullptr || !end_->has_input()) {
        return;
    }
    if ((responses_.bits() & adapter::read_response) != 0) {
        return;
    }
    const Byte character = end_->receive().value_or(0) & frame_mask_;
    shifting_.start(character_time_);
    if (phase_ == Phase::hunting || phase_ == Phase::one_sync) {
        const Phase further = phase_ == Phase::hunting ? Phase::one_sync : Phase::synchronized;
        phase_ = character == sync_ ? further : Phase::hunting;
    } else if (phase_ == Phase::in_text || character != sync_) {
        phase_ = Phase::in_text;
        received_ = character;
        unread_ = true;
        responses_.raise(adapter::read_response);
    }
}

Word Adapter::sense(const Iocc& iocc) {
    using namespace adapter;
    const Word status = responses_.take(iocc.has(reset_responses)) | bits_if(state_ != State::idle, busy) |
                        bits_if(auto_answer_, auto_answer_enabled) | bits_if(carrier(), ready) |
                        bits_if(state_ == State::receiving, receive_run);
    if (iocc.has(restart_timers) && program_timer_.pending()) {
        program_timer_.start(program_time_out);
    } else if (iocc.has(restart_timers)) {
        start_time_out();
    }
    if ((status & read_response) != 0 && iocc.has(reset_responses)) {
        resume();
    }
    return status;
}

void Adapter::reset() {
    program_timer_.cancel();
    enter(State::idle);
    responses_.drop();
    auto_answer_ = false;
    alarm_ = false;
}

Word Adapter::lamps() const {
    const bool receiving = state_ == State::receiving;
    const bool in_phase = receiving && phase_ >= Phase::synchronized;
    return lamp_row({carrier(), auto_answer_, receiving, state_ == State::transmitting, unread_ || to_send_.has_value(),
                     state_ != State::idle, in_phase && shifting_.pending() && (received_ & 1U) != 0, in_phase});
}

} // namespace glasshouse::ibm1130
