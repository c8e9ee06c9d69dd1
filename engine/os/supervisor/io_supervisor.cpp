#include "engine/os/supervisor/io_supervisor.hpp"

#include "engine/s360/psw.hpp"

namespace glasshouse::os {

namespace {
namespace unit_status = s360::unit_status;
constexpr std::size_t ccw_size = 8;
} // namespace

UnitIo::UnitIo(IoSupervisor& supervisor, UnitAddress unit, s360::Address area, std::size_t room)
    : supervisor_(supervisor), unit_(unit), ccw_(area), buffer_(area + ccw_size), room_(room) {}

void UnitIo::write(Byte command, ByteView data) {
    data = data.first(std::min(data.size(), room_));
    supervisor_.storage_.write(buffer_, data);
    queue(command, data.size(), false);
}

void UnitIo::read(Byte command, std::size_t count) {
    queue(command, count, true);
}

void UnitIo::control(Byte command) {
    queue(command, 1, false);
}

void UnitIo::queue(Byte command, std::size_t count, bool reading) {
    const s360::Ccw ccw{command, buffer_, s360::Ccw::suppress_length, static_cast<std::uint16_t>(count)};
    supervisor_.storage_.set_doubleword(ccw_, ccw.doubleword());
    count_ = count;
    reading_ = reading;
    so_far_ = {};
    result_.reset();
    state_ = State::queued;
    supervisor_.instructions_.push_back({stub::Reply::start_io, unit_});
}

void UnitIo::halt() {
    if (!busy() || std::exchange(so_far_.halted, true)) {
        return;
    }
    if (state_ == State::started) {
        supervisor_.instructions_.push_back({stub::Reply::halt_io, unit_});
    } else {
        finish(0);
    }
}

void UnitIo::started(Byte condition_code) {
    const Byte status = s360::Csw::from(supervisor_.storage_.doubleword(s360::location::csw)).unit;
    state_ = State::started;
    if (condition_code == 3) {
        finish(unit_status::unit_check);
    } else if (condition_code == 2) {
        state_ = State::deferred;
    } else if (condition_code == 1 && (status & unit_status::busy) != 0) {
        state_ = State::deferred;
        if (status != unit_status::busy) {
            unsolicited(status);
        }
    } else if (condition_code == 1 && status != unit_status::channel_end) {
        finish(status);
    }
}

void UnitIo::interrupted(const s360::Csw& csw) {
    if (state_ != State::started) {
        unsolicited(csw.unit);
        return;
    }
    attention_ = attention_ || (csw.unit & unit_status::attention) != 0;
    so_far_.status |= csw.unit;
    if (reading_ && (csw.unit & unit_status::channel_end) != 0) {
        const ByteView data = supervisor_.storage_.read(buffer_, count_ - std::min<std::size_t>(csw.count, count_));
        so_far_.data.assign(data.begin(), data.end());
        // There is no fetch protection, and what was typed may be a password.
        std::ranges::fill(supervisor_.storage_.span(buffer_, data.size()), 0);
    }
    if ((csw.unit & unit_status::device_end) != 0) {
        finish(so_far_.status);
    }
}

void UnitIo::unsolicited(Byte status) {
    attention_ = attention_ || (status & unit_status::attention) != 0;
    became_ready_ = became_ready_ || (status & unit_status::device_end) != 0;
    if (state_ == State::deferred) {
        state_ = State::queued;
        supervisor_.instructions_.push_back({stub::Reply::start_io, unit_});
    }
    post_owner();
}

void UnitIo::finish(Byte status) {
    so_far_.status = status;
    result_ = std::move(so_far_);
    so_far_ = {};
    state_ = State::idle;
    std::erase_if(supervisor_.instructions_, [this](const auto& stale) { return stale.unit == unit_; });
    post_owner();
}

void UnitIo::post_owner() const {
    if (owner_ != nullptr) {
        owner_->post();
    }
}

UnitIo& IoSupervisor::unit(UnitAddress address, std::size_t buffer_size) {
    const auto [entry, added] = units_.try_emplace(address, *this, address, unused_, buffer_size);
    if (added) {
        unused_ = unused_ + (ccw_size + buffer_size);
    }
    return entry->second;
}

std::optional<IoSupervisor::Instruction> IoSupervisor::next_instruction() {
    if (instructions_.empty()) {
        return std::nullopt;
    }
    const Instruction next = instructions_.front();
    instructions_.pop_front();
    storage_.set_word(s360::location::caw, unit(next.unit).ccw_.value());
    return next;
}

void IoSupervisor::interrupted() {
    const UnitAddress address(s360::Psw::from(storage_.doubleword(s360::location::io_old_psw)).interruption_code);
    if (const auto found = units_.find(address); found != units_.end()) {
        found->second.interrupted(s360::Csw::from(storage_.doubleword(s360::location::csw)));
    }
}

} // namespace glasshouse::os
