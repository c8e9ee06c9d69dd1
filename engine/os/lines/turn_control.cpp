#include "engine/os/lines/turn_control.hpp"

#include "engine/s360/devices/line_port.hpp"

namespace glasshouse::os {

namespace {
/// About a fifth of a second.
constexpr std::size_t break_characters = 3;
/// About a second, for the terminal to lock its keyboard and turn round.
constexpr std::size_t idles_after_break = 14;
} // namespace

void TurnControl::write(std::string_view text) {
    send_text(encode(text), [this] { io_.finish({LineEnding::done}); });
}

void TurnControl::read(std::string_view prompt, Reading /*reading*/) {
    input_ = {};
    if (turn_ == Turn::terminal && prompt.empty()) {
        // At the start of a call the terminal may be as a crash left it.
        unlocks_left_ = is_2741() ? most_line_retries : 1;
        collect();
        return;
    }
    unlocks_left_ = is_2741() ? most_line_retries : 0;
    Bytes text = encode(prompt);
    text.push_back(line::control::circle_c);
    send_text(std::move(text), [this] {
        turn_ = Turn::terminal;
        is_2741() ? collect() : await_key();
    });
}

void TurnControl::send_text(Bytes text, const std::function<void()>& then) {
    if (turn_ == Turn::terminal) {
        take_line_back([this, text, then] {
            turn_ = Turn::ours;
            send_text(text, then);
        });
        return;
    }
    if (std::exchange(turn_, Turn::ours_in_text) == Turn::ours) {
        text.insert(text.begin(), line::control::circle_d);
    }
    io_.send(std::move(text), then);
}

void TurnControl::take_line_back(const std::function<void()>& then) {
    if (!is_2741()) {
        io_.send({line::control::circle_c}, then);
        return;
    }
    io_.command(s360::LinePort::send_break, Bytes(break_characters), [this, then](const LineIo::Result& /*result*/) {
        io_.send(Bytes(idles_after_break, line::control::idle), then);
    });
}

void TurnControl::collect() {
    io_.receive(s360::LinePort::read, UnitIo::buffer_size, [this](const auto& result) { collected(result); });
}

/// Inhibit is the read with no time-out: users may think for as long as they like.
void TurnControl::await_key() {
    io_.receive(s360::LinePort::inhibit, 1, [this](const auto& result) { collected(result); });
}

void TurnControl::collected(const LineIo::Result& result) {
    // A 2741 that was switched on while we were writing has no second circle-D to send.
    input_.started =
        input_.started || (is_2741() && !result.data.empty() && result.data.front() != line::control::circle_d);
    input_.add(result);
    // A 2741's RETURN always sends circle-C, so that must have been lost.
    const bool end_lost = result.timed_out && is_2741() && (input_.last.value_or(0) & 0x7FU) == line::control::new_line;
    if (input_.last == line::control::circle_c || end_lost) {
        finish_line();
    } else if (!result.timed_out) {
        collect();
    } else if (!input_.last && unlocks_left_ > 0) {
        unlock_again();
    } else {
        await_key();
    }
}

/// Circle-C alone frees a terminal that is still printing. One that awaits a message may need circle-D before it.
void TurnControl::unlock_again() {
    ++io_.errors().time_outs;
    ++io_.errors().retries;
    Bytes codes(is_2741() && unlocks_left_ < most_line_retries ? 1 : 0, line::control::circle_d);
    codes.push_back(line::control::circle_c);
    --unlocks_left_;
    io_.send(std::move(codes), [this] { collect(); });
}

void TurnControl::finish_line() {
    if (!input_.started && !input_.headless) {
        input_ = {};
        await_key();
        return;
    }
    turn_ = Turn::ours;
    // A 2740's text with no circle-D has lost its beginning in a collision.
    input_.garbled = input_.garbled || !input_.started;
    io_.errors().data_checks += input_.garbled ? 1 : 0;
    io_.finish(decode());
}

} // namespace glasshouse::os
