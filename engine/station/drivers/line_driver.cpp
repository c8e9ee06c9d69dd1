#include "engine/station/drivers/line_driver.hpp"

namespace glasshouse::station {

namespace adapter = ibm1130::adapter;
namespace bsc = line::bsc;

void LineDriver::open(const bsc::Rules& rules) {
    link_ = std::make_unique<bsc::Link>(rules);
    longest_stall_ = rules.silence;
    polled_ = rules.role == bsc::Rules::Role::tributary;
    connected_.reset();
    stub_.xio(DeviceCode::adapter, Function::write, adapter::set_sync_character, word(unsigned{bsc::code::syn} << 8U));
    stub_.sense(DeviceCode::adapter, 0, [this](Word status) { connected_ = (status & adapter::ready) != 0; });
    start_receiving();
}

void LineDriver::start_receiving() {
    hunt_due_ = false;
    stub_.xio(DeviceCode::adapter, Function::initiate_read, 0, 0, [this](Word /*nothing*/) {
        decoder_.reset();
        hunting_ = true;
    });
}

void LineDriver::check_deadline() {
    if (is_open()) {
        link_->advance(now());
    }
}

void LineDriver::advance() {
    if (link_ && !sending_) {
        if (const auto frame = connected_ == true ? link_->take_output() : std::nullopt) {
            const Bytes bytes = encode(*frame, bsc::Framing::full);
            to_send_.assign(bytes.begin(), bytes.end());
            sending_ = true;
            last_sent_ = now();
            stub_.xio(DeviceCode::adapter, Function::control, adapter::synchronize);
        } else if (std::exchange(closing_, false)) {
            link_.reset();
            timer_running_ = false;
            stub_.xio(DeviceCode::adapter, Function::control, adapter::end_operation);
        } else if (hunt_due_) {
            start_receiving();
        }
    }
    const bool wanted = std::exchange(wake_wanted_, false) || (link_ && link_->deadline());
    if (wanted && !std::exchange(timer_running_, true)) {
        stub_.xio(DeviceCode::adapter, Function::control, adapter::toggle_program_timer);
    }
}

void LineDriver::interrupt() {
    stub_.sense(DeviceCode::adapter, ibm1130::reset_responses, [this](Word status) {
        if ((status & adapter::read_response) != 0) {
            stub_.xio(DeviceCode::adapter, Function::read, 0, 0,
                      [this](Word character) { take_character(static_cast<Byte>(character >> 8U)); });
        }
        if ((status & adapter::write_response) != 0 && !to_send_.empty()) {
            send_character();
        }
        if ((status & adapter::time_out) != 0) {
            timed_out(status);
        }
    });
}

void LineDriver::timed_out(Word status) {
    ticked_ = true;
    timer_running_ = false;
    stub_.sense(DeviceCode::adapter, adapter::restart_timers, {});
    if (sending_ && now() - last_sent_ > longest_stall_) {
        connected_ = sending_ = false;
        to_send_.clear();
        start_receiving();
    } else if (!decoder_.within_frame(now())) {
        connected_ = (status & adapter::ready) != 0;
    }
}

void LineDriver::send_character() {
    stub_.xio(DeviceCode::adapter, Function::write, 0, word(unsigned{to_send_.front()} << 8U));
    to_send_.pop_front();
    last_sent_ = now();
    if (to_send_.empty()) {
        start_receiving();
        sending_ = false;
        link_->transmitted(now());
    }
}

void LineDriver::take_character(Byte character) {
    if (!is_open() || sending_) {
        return;
    }
    connected_ = true;
    if (std::exchange(hunting_, false)) {
        // The adapter has kept these to itself.
        decoder_.take(bsc::code::syn, now());
        decoder_.take(bsc::code::syn, now());
    }
    const auto frame = decoder_.take(character, now());
    if (!frame) {
        if (decoder_.within_frame(now())) {
            link_->hold_off(now() + bsc::Decoder::longest_gap);
        }
        return;
    }
    hunt_due_ = true;
    if (frame->kind == bsc::Frame::Kind::ack1 && link_->state() == bsc::Link::State::bidding && !polled_) {
        // The other end has missed our last EOT, and takes the bid for a question about the last block.
        link_->end();
        link_->bid();
    } else {
        link_->received(*frame, now());
    }
}

} // namespace glasshouse::station
