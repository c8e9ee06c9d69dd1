#include "engine/line/typewriters/block_typewriter.hpp"

#include <algorithm>

namespace glasshouse::line {

namespace {

// These wait their turn among the typed keys. No type element has them.
constexpr char attention_key = '\x03';
constexpr char eot_key = '\x04';
constexpr char eob_key = '\x17';

/// Longer than any line that a computer would take.
constexpr std::size_t longest_block_kept = 4096;

bool ends_line(char key) {
    return key == '\n' || key == eob_key || key == eot_key || key == attention_key;
}

} // namespace

BlockTypewriter::BlockTypewriter(const TerminalKind& kind, End& end, Listener& listener)
    : Typewriter(kind, end, listener), checking_(checks_blocks(kind)) {}

void BlockTypewriter::attention() {
    const bool our_turn = unlocked() || (connected() && state_ == State::control && invited());
    if (our_turn && std::ranges::none_of(keys_, ends_line)) {
        keys_.push_back(attention_key);
    } else {
        attention_out_of_turn(our_turn);
    }
    send_keys();
}

void BlockTypewriter::press(Key key) {
    if (key == Key::bid || key == Key::request) {
        requested_ = !unlocked();
    } else if (key == Key::cancel) {
        // A backspace just before the end of a line cancels it.
        keys_.insert(keys_.end(), {'\b', '\n'});
    } else if (key == Key::end_of_block) {
        keys_.push_back(eob_key);
    } else if (unlocked() || requested_ || has_text()) {
        keys_.push_back(eot_key);
    }
    send_keys();
}

Terminal::Lamps BlockTypewriter::lamps() const {
    return {requested_ || (state_ == State::control && has_text()), state_ == State::printing, data_check_};
}

bool BlockTypewriter::far_end_waits() const {
    return end_.far_end_listening() && !end_.has_input() && end_.unread_at_far_end() == 0;
}

void BlockTypewriter::receive(Byte byte, std::string& text) {
    // An LRC may look like any other character.
    if (std::exchange(lrc_due_, checking_ && byte == control::circle_b && !lrc_due_)) {
        check_block(byte);
    } else if (byte == control::circle_c) {
        enter_control_mode();
    } else if (state_ == State::control) {
        receive_control(byte);
    } else if (state_ == State::printing) {
        receive_text(byte, text);
    } else if (state_ == State::awaiting_answer) {
        receive_answer(byte);
    }
}

void BlockTypewriter::receive_text(Byte code, std::string& text) {
    lrc_.add(code);
    if (odd_parity(code)) {
        print(code, text);
    } else if (checking_) {
        garbled_ = true;
        text += '-';
    }
}

void BlockTypewriter::check_block(Byte lrc) {
    if (state_ == State::printing) {
        data_check_ = lrc != lrc_.take() || garbled_;
        garbled_ = false;
        printer_shifted_ = printer_shifted_ && !data_check_;
        end_.send(data_check_ ? control::circle_n : control::circle_y);
    }
}

void BlockTypewriter::receive_answer(Byte code) {
    if (code == control::circle_n) {
        data_check_ = true;
        unsent_.assign(block_.begin(), block_.end());
        state_ = State::sending;
    } else if (code == control::circle_y || code == control::circle_d) {
        data_check_ = first_block_ = false;
        forget_block();
        state_ = State::answered;
        // Circle-D says yes and begins the reply.
        if (code == control::circle_d) {
            begin_printing();
        }
    }
}

void BlockTypewriter::enter_control_mode() {
    if (state_ == State::awaiting_answer) {
        forget_block();
    }
    unsent_.assign(block_.begin(), block_.end());
    state_ = State::control;
    entered_control_mode();
}

void BlockTypewriter::begin_sending() {
    end_.send(control::circle_d);
    state_ = State::sending;
    lrc_ = {};
    requested_ = false;
    first_block_ = true;
}

void BlockTypewriter::begin_printing() {
    state_ = State::printing;
    lrc_ = {};
    garbled_ = printer_shifted_ = false;
}

void BlockTypewriter::send_keys() {
    if (!connected()) {
        return;
    }
    // After a yes the keyboard is ours again, unless the far end goes on to take the line.
    if (state_ == State::answered && far_end_waits()) {
        state_ = State::sending;
        requested_ = false;
    }
    if (state_ == State::control) {
        seek_line();
    }
    std::string typed;
    while (state_ == State::sending && end_.room() >= longest_key && !(unsent_.empty() && keys_.empty())) {
        if (unsent_.empty()) {
            take_key(typed);
        } else {
            const Byte code = unsent_.front();
            unsent_.pop_front();
            transmit(code);
        }
    }
    echo(typed);
}

void BlockTypewriter::take_key(std::string& typed) {
    const char key = keys_.front();
    if (key == attention_key && !first_block_ && block_.empty()) {
        // Here circle-C merely gives up the line. The key stays, to send an empty message.
        unsent_.push_back(control::circle_c);
        return;
    }
    keys_.pop_front();
    if (key == attention_key || key == eot_key) {
        queue({control::circle_c});
        return;
    }
    if (key != eob_key) {
        typed += key;
        queue(strike(key));
    }
    if (ends_line(key)) {
        end_line();
    }
}

void BlockTypewriter::end_line() {
    // Every block starts in lower case, and so can be sent again as it is.
    if (checking_ && std::exchange(keyboard_shifted_, false)) {
        queue({control::lower_case});
    }
    queue({checking_ ? control::circle_b : control::circle_c});
    line_sent();
}

void BlockTypewriter::queue(const Bytes& codes) {
    unsent_.insert(unsent_.end(), codes.begin(), codes.end());
    if (block_.size() >= longest_block_kept) {
        block_.resize(longest_block_kept / 2);
    }
    append(block_, codes);
}

void BlockTypewriter::transmit(Byte code) {
    end_.send(code);
    lrc_.add(code);
    if (code == control::circle_b) {
        end_.send(lrc_.take());
        state_ = State::awaiting_answer;
    } else if (code == control::circle_c) {
        forget_block();
        enter_control_mode();
    }
}

void BlockTypewriter::forget_block() {
    block_.clear();
    unsent_.clear();
    keyboard_shifted_ = false;
}

void BlockTypewriter::call_ended() {
    forget_block();
    enter_control_mode();
    requested_ = lrc_due_ = false;
}

} // namespace glasshouse::line
