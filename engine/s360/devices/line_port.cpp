#include "engine/s360/devices/line_port.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::s360 {

namespace {

constexpr Duration longest_silence = std::chrono::seconds(28);
constexpr Duration port_response_time = std::chrono::microseconds(100);
constexpr Duration longest_wait_for_answer = std::chrono::seconds(3);
constexpr Duration rest_between_polls = std::chrono::seconds(1);
constexpr unsigned polls_without_rest = 2;

/// The 2702's SAD commands, X'13' to X'1F'.
constexpr bool sets_line_address(Byte command) {
    return (command & 0xF3U) == 0x13;
}

} // namespace

LinePort::LinePort(Clock& clock, line::End& end, LineKind kind, Duration character_time)
    : BasicDevice(clock.devices()), clock_(clock), end_(end), control_(kind), character_time_(character_time),
      pace_(clock.devices(), [this] { advance(); }), silence_(clock.timers(), [this] { time_out(); }),
      rest_(clock.timers(), [this] { conclude(0); }) {
    end_.watch([this] { line_changed(); });
}

LinePort::~LinePort() {
    end_.watch({});
}

Byte LinePort::begin(Byte command) {
    note_hang_up();
    if (command == set_mode || sets_line_address(command)) {
        return unit_status::done;
    }
    if (command == (control_.kind() == LineKind::telegraph ? poll : search)) {
        return check(sense::command_reject);
    }
    if (command == search) {
        command = read;
    }
    if (command != read && command != inhibit && command != Ccw::no_operation) {
        poll_answer_.clear();
    }
    switch (command) {
    case Ccw::no_operation:
        return call_lost() ? check(sense::intervention_required) : unit_status::done;
    case dial:
        take_digits();
        command = enable;
        silence_.start(longest_silence);
        [[fallthrough]];
    case enable:
    case disable:
        if (command == disable || !end_.ready()) {
            control_.reset();
            hung_up_ = break_ = false;
            fruitless_polls_ = 0;
        }
        end_.set_ready(command == enable);
        break;
    case read:
    case write:
    case poll:
    case inhibit:
    case prepare:
    case send_break:
        break;
    default:
        return check(sense::command_reject);
    }
    command_ = command;
    fruitless_polls_ = control_.in_control_mode() ? fruitless_polls_ : 0;
    break_sent_ = false;
    pace_.start(port_response_time);
    return 0;
}

/// There is no exchange to dial through: the call is to whatever is plugged into the line.
void LinePort::take_digits() {
    Bytes digits(remaining());
    get(digits);
}

/// Dropping ready keeps a second caller out of the first one's session.
void LinePort::note_hang_up() {
    break_ = end_.take_break() || break_;
    if (end_.take_hang_up()) {
        hung_up_ = true;
        end_.set_ready(false);
    }
}

void LinePort::line_changed() {
    note_hang_up();
    if (command_ && !pace_.pending()) {
        advance();
    }
}

void LinePort::advance() {
    note_hang_up();
    const bool prepared = command_ == prepare && (break_ || (usable() && end_.has_input()));
    if (outcome_ || prepared || command_ == disable) {
        conclude(outcome_.value_or(0));
    } else if (command_ == enable) {
        if (end_.carrier() || hung_up_) {
            conclude(0);
        }
    } else if (!usable() || (notices_break() && std::exchange(break_, false))) {
        conclude(check(sense::intervention_required));
    } else if (command_ == write) {
        advance_write();
    } else if (command_ == send_break) {
        advance_break();
    } else if (command_ == poll) {
        advance_poll();
    } else if (command_ != prepare) {
        advance_read();
        end_.set_listening(!outcome_);
    }
}

/// So the program can be sure that the circle-D or circle-C which turns the line has gone.
bool LinePort::notices_break() const {
    return command_ != send_break && !(command_ == write && control_.in_control_mode());
}

void LinePort::await_input() {
    if (!silence_.pending() && end_.unread_at_far_end() == 0) {
        silence_.start(control_.expects_answer() ? longest_wait_for_answer : longest_silence);
    }
}

void LinePort::time_out() {
    // After the host has stalled, the answer may be there and not yet looked at.
    if (!outcome_ && (command_ == enable || !end_.has_input())) {
        conclude(check(sense_time_out));
    }
}

/// How many characters one event may move.
std::size_t LinePort::batch() const {
    return clock_.speed() == Speed::max && !break_ ? line::End::capacity : 1;
}

void LinePort::advance_read() {
    const std::size_t kept = put(ByteView(poll_answer_).first(std::min(poll_answer_.size(), remaining())));
    poll_answer_.erase(poll_answer_.begin(), poll_answer_.begin() + static_cast<std::ptrdiff_t>(kept));
    std::size_t taken = 0;
    // With a count that ends on circle-B, the LRC is still part of this Read.
    const auto wants_more = [this] { return remaining() > 0 || control_.lrc_due(); };
    for (; taken < batch() && !outcome_ && wants_more() && end_.has_input(); ++taken) {
        const auto received = control_.receive(*end_.receive());
        if (received.stored) {
            put({&*received.stored, 1});
        }
        garbled_ = garbled_ || received.garbled;
        if (received.ends_read) {
            outcome_ = received.exception ? unit_status::unit_exception : Byte{0};
        }
    }
    if (!outcome_ && !wants_more()) {
        outcome_ = 0;
    }
    if (taken > 0 || outcome_) {
        pace_.start(character_time() * static_cast<int>(taken));
        silence_.cancel();
    }
    if (command_ == read && !outcome_) {
        await_input();
    }
}

void LinePort::advance_write() {
    if (unsent_.empty() && remaining() == 0) {
        conclude(0);
        return;
    }
    const std::size_t room = std::min(batch(), end_.carrier() ? end_.room() : batch());
    if (room == 0) {
        return;
    }
    std::size_t pads = 0;
    Byte stored = 0;
    while (unsent_.size() + pads < room && remaining() > 0 && get({&stored, 1}) == 1) {
        const std::size_t before = unsent_.size();
        if (control_.turns_line(stored) && end_.carrier()) {
            end_.discard_input();
        }
        control_.transmit(stored, unsent_);
        pads += unsent_.size() == before ? 1U : 0U;
    }
    const std::size_t sent = end_.send(ByteView(unsent_).first(std::min(room, unsent_.size())));
    unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(sent));
    pace_.start(character_time() * static_cast<int>(sent + pads));
}

void LinePort::advance_poll() {
    if (!polled_index_) {
        std::array<Byte, 3> entry{};
        if (remaining() == 0 || get(entry) < entry.size()) {
            end_poll();
            return;
        }
        control_.transmit(entry[0], unsent_);
        control_.transmit(entry[1], unsent_);
        polled_index_ = entry[2];
        listened_before_poll_ = end_.far_end_listening();
    }
    if (unsent_.empty()) {
        take_poll_answer();
    } else if (const std::size_t sent = end_.send(unsent_); sent > 0) {
        unsent_.erase(unsent_.begin(), unsent_.begin() + static_cast<std::ptrdiff_t>(sent));
        pace_.start(character_time() * static_cast<int>(sent));
    }
}

void LinePort::take_poll_answer() {
    const auto answer = end_.receive();
    if (!answer) {
        await_input();
        return;
    }
    const Byte index = *std::exchange(polled_index_, std::nullopt);
    if (!TerminalControl::is_negative_answer(*answer)) {
        poll_answer_ = {index};
        if (const auto stored = control_.receive(*answer).stored) {
            poll_answer_.push_back(*stored);
        }
        outcome_ = unit_status::status_modifier;
    }
    silence_.cancel();
    pace_.start(character_time());
}

void LinePort::end_poll() {
    if (fruitless_polls_ < polls_without_rest) {
        ++fruitless_polls_;
        conclude(0);
    } else if (end_.far_end_listening() && !listened_before_poll_) {
        conclude(0);
    } else if (!rest_.pending()) {
        rest_.start(rest_between_polls);
        end_.set_listening(true);
    }
}

/// The line stays at space for one character time a byte.
void LinePort::advance_break() {
    if (!std::exchange(break_sent_, true)) {
        end_.send_break();
        control_.reset();
    }
    Bytes ignored(std::min(batch(), remaining()));
    if (const std::size_t length = get(ignored); length > 0) {
        pace_.start(character_time() * static_cast<int>(length));
    } else {
        conclude(0);
    }
}

void LinePort::halt() {
    if (command_) {
        // A character that has left storage still goes out, if the line has room.
        end_.send(unsent_);
        conclude(outcome_.value_or(0));
    }
}

void LinePort::conclude(Byte status) {
    if (garbled_) {
        status |= check(sense::data_check);
    }
    drop_command();
    finish(unit_status::done | status);
}

void LinePort::drop_command() {
    pace_.cancel();
    silence_.cancel();
    rest_.cancel();
    command_.reset();
    end_.set_listening(false);
    outcome_.reset();
    unsent_.clear();
    polled_index_.reset();
    garbled_ = false;
}

void LinePort::reset() {
    BasicDevice::reset();
    drop_command();
    poll_answer_.clear();
    control_.reset();
    end_.set_ready(false);
    end_.take_hang_up();
    end_.take_break();
    hung_up_ = break_ = false;
}

} // namespace glasshouse::s360
