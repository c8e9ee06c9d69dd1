#include "engine/line/typewriters/ibm2741.hpp"

namespace glasshouse::line {

void Ibm2741::attention() {
    if (unlocked()) {
        break_unanswered_ = false;
        send_keys();
        give_up_line();
    } else if (has_interrupt_ && connected()) {
        end_.send_break();
        break_unanswered_ = true;
    }
}

void Ibm2741::receive(Byte byte, std::string& text) {
    if (byte == control::circle_c) {
        state_ = state_ == State::sending ? state_ : State::bidding;
    } else if (state_ == State::printing) {
        print(byte, text);
    } else if (byte == control::circle_d) {
        state_ = State::printing;
        printer_shifted_ = false;
    }
}

void Ibm2741::send_keys() {
    if (state_ == State::bidding && connected()) {
        end_.send(control::circle_d);
        state_ = State::sending;
        keyboard_shifted_ = false;
    }
    break_unanswered_ = break_unanswered_ && !end_.far_end_listening();
    std::string typed;
    for (; unlocked() && !break_unanswered_ && !keys_.empty() && end_.room() >= longest_key; keys_.pop_front()) {
        typed += keys_.front();
        end_.send(strike(keys_.front()));
        if (keys_.front() == '\n') {
            give_up_line();
        }
    }
    echo(typed);
}

void Ibm2741::call_ended() {
    state_ = State::bidding;
    break_unanswered_ = false;
}

void Ibm2741::give_up_line() {
    if (state_ == State::sending) {
        end_.send(control::circle_c);
        state_ = State::awaiting_text;
    }
}

} // namespace glasshouse::line
