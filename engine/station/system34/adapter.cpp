#include "engine/station/system34/adapter.hpp"

namespace glasshouse::station::system34 {

namespace bsc = line::bsc;

namespace {
/// The modem's turn from receiving to sending.
constexpr Duration modem_turnaround = std::chrono::milliseconds(8);
} // namespace

Adapter::Adapter(Clock& clock, unsigned bits_a_second, std::function<void()> stir)
    : clock_(clock), stir_(std::move(stir)), shifting_(clock.devices(), [this] { shift(); }),
      deadline_(clock.timers(), stir_) {
    set_speed(bits_a_second);
}

void Adapter::set_speed(unsigned bits_a_second) {
    character_time_ = Duration(std::chrono::seconds(8)) / bits_a_second;
}

void Adapter::plug(line::End* end) {
    if (end_ != nullptr) {
        end_->watch({});
        end_->set_ready(false);
    }
    lost_ = lost_ || std::exchange(had_carrier_, false);
    end_ = end;
    if (end_ != nullptr) {
        end_->watch([this] {
            if (!shifting_.pending()) {
                shift();
            }
        });
        end_->set_ready(enabled());
    }
}

void Adapter::enable(bsc::Procedure& procedure) {
    disable();
    procedure_ = &procedure;
    if (end_ != nullptr) {
        end_->set_ready(true);
    }
    shifting_.start({});
}

void Adapter::disable() {
    procedure_ = nullptr;
    if (end_ != nullptr) {
        end_->set_ready(false);
    }
    shifting_.cancel();
    deadline_.cancel();
    decoder_.reset();
    unsent_.clear();
    arrived_.reset();
    left_ = had_carrier_ = lost_ = false;
}

void Adapter::shift() {
    if (!enabled() || end_ == nullptr) {
        return;
    }
    const std::size_t most = clock_.speed() == Speed::max ? line::End::capacity : 1;
    const std::size_t moved = sending() ? shift_out(most) : shift_in(most);
    if (moved > 0 && (sending() || end_->has_input())) {
        shifting_.start(character_time_ * static_cast<int>(moved));
    }
    // What came before a hang-up is taken first.
    const bool hung_up = !end_->has_input() && end_->take_hang_up() && had_carrier_;
    lost_ = lost_ || hung_up;
    const bool answered = carrier() && !std::exchange(had_carrier_, true);
    if (answered || lost_ || left_ || arrived_) {
        stir_();
    }
}

std::size_t Adapter::shift_out(std::size_t most) {
    std::size_t sent = 0;
    for (; sent < most && sending() && (end_->room() > 0 || !carrier()); ++sent) {
        end_->send(unsent_.front());
        unsent_.pop_front();
    }
    left_ = !sending();
    return sent;
}

std::size_t Adapter::shift_in(std::size_t most) {
    std::size_t taken = 0;
    for (; taken < most && !arrived_ && end_->has_input(); ++taken) {
        const Byte byte = end_->receive().value_or(0);
        arrived_ = ascii_ ? ascii_->take(byte, clock_.now()) : decoder_.take(byte, clock_.now());
    }
    return taken;
}

bool Adapter::collect() {
    if (!enabled()) {
        return false;
    }
    const Time now = clock_.now();
    if (std::exchange(left_, false)) {
        procedure_->transmitted(now);
    }
    if (const auto frame = std::exchange(arrived_, std::nullopt)) {
        procedure_->received(*frame, now);
        if (!shifting_.pending()) {
            shifting_.start({});
        }
        return false;
    }
    if (receiving()) {
        procedure_->hold_off(now + bsc::Decoder::longest_gap);
    }
    procedure_->advance(now);
    return std::exchange(lost_, false);
}

void Adapter::proceed() {
    if (!enabled()) {
        return;
    }
    if (const auto frame = sending() || left_ || !carrier() ? std::nullopt : procedure_->take_output()) {
        const Bytes bytes = ascii_ ? bsc::encode_ascii(*frame) : bsc::encode(*frame, bsc::Framing::full);
        unsent_.assign(bytes.begin(), bytes.end());
        shifting_.start(modem_turnaround);
    }
    if (const auto deadline = procedure_->deadline()) {
        deadline_.start_at(*deadline);
    } else {
        deadline_.cancel();
    }
}

} // namespace glasshouse::station::system34
