#include "engine/line/typewriters/ibm1050.hpp"

namespace glasshouse::line {

Ibm1050::Ibm1050(const TerminalKind& kind, End& end, Listener& listener)
    : BlockTypewriter(kind, end, listener), letter_(address_code(kind.address)), has_request_key_(kind.request_key) {}

void Ibm1050::receive_control(Byte code) {
    if (heard_ == Heard::text_for_another || code == control::idle) {
        return;
    }
    if (code == control::circle_d) {
        if (std::exchange(heard_, Heard::text_for_another) == Heard::our_printer) {
            begin_printing();
        }
    } else if (heard_ == Heard::our_letter) {
        heard_ = Heard::nothing;
        answer(code);
    } else if (heard_ == Heard::other_letter) {
        heard_ = Heard::nothing;
    } else if (heard_ == Heard::nothing) {
        heard_ = code == letter_ ? Heard::our_letter : Heard::other_letter;
    }
}

/// Components 1 and 5 are the printer and the keyboard by their own numbers. It has no others.
void Ibm1050::answer(Byte component) {
    if (component == address_code(printer_component) || component == address_code('1')) {
        heard_ = Heard::our_printer;
        declined_ = false;
        end_.send(control::circle_y);
        return;
    }
    const bool keyboard = component == address_code(keyboard_component) || component == address_code('5');
    // A lone poll between groups of lines asks whether to stop, and text that is typed ahead must not say so.
    if (keyboard && (!has_request_key_ || requested_ || (has_text() && declined_))) {
        declined_ = false;
        end_.set_listening(false);
        begin_sending();
    } else {
        declined_ = declined_ || keyboard;
        end_.send(control::circle_n);
    }
}

/// Nothing goes on the line, but our own 2703 then polls without delay.
void Ibm1050::seek_line() {
    end_.set_listening(requested_ || has_text());
}

void Ibm1050::attention_out_of_turn(bool after_next_line) {
    (after_next_line ? request_after_line_ : requested_) = has_request_key_;
}

void Ibm1050::line_sent() {
    requested_ = std::exchange(request_after_line_, false);
}

void Ibm1050::call_ended() {
    BlockTypewriter::call_ended();
    declined_ = request_after_line_ = false;
}

} // namespace glasshouse::line
