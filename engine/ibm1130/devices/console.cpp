#include "engine/ibm1130/devices/console.hpp"

#include "engine/ibm1130/codes.hpp"

#include <string>
#include <utility>

namespace glasshouse::ibm1130 {

namespace {

constexpr Duration typing_time = std::chrono::microseconds(64'500);
constexpr Duration return_time_a_column = std::chrono::microseconds(6'700);
constexpr Duration key_travel = std::chrono::milliseconds(25);
constexpr std::size_t tab_spacing = 8;
constexpr std::size_t right_margin = 120;

} // namespace

Console::Console(Bus& bus)
    : bus_(bus), responses_(bus, console::level, console::ilsw),
      printing_(bus.clock.devices(), [this] { responses_.raise(console::printer_response); }),
      keying_(bus.clock.devices(), [this] { take_key(); }) {}

void Console::strike(Word key) {
    keys_.push_back(key);
    offer_key();
}

void Console::type(std::string_view text) {
    for (const char character : text) {
        if (character == '\n') {
            strike(console::end_of_field_key);
        } else if (character == '\b') {
            strike(console::backspace_key);
        } else if (const auto key = keyboard_code(character)) {
            strike(*key);
        }
    }
}

void Console::offer_key() {
    if (selected_ && !keys_.empty() && !keying_.pending()) {
        keying_.start(key_travel);
    }
}

void Console::take_key() {
    if (keys_.empty()) {
        return;
    }
    key_ = keys_.front();
    keys_.pop_front();
    selected_ = false;
    responses_.raise(console::keyboard_response);
}

void Console::execute(const Iocc& iocc) {
    if (iocc.function == Function::write) {
        print(static_cast<Byte>(bus_.storage[iocc.address] >> 8U));
    } else if (iocc.function == Function::read) {
        bus_.storage[iocc.address] = key_;
    } else if (iocc.function == Function::control) {
        selected_ = true;
        offer_key();
    }
}

void Console::print(Byte code) {
    std::string text;
    Duration time = typing_time;
    const auto character = code == console::space ? ' ' : console_character(code);
    if (code == console::carrier_return || (character && column_ >= right_margin)) {
        time += return_time_a_column * static_cast<Duration::rep>(std::exchange(column_, 0));
        text = "\n";
    }
    if (character) {
        text += *character;
        ++column_;
    } else if (code == console::tabulate) {
        text.assign(tab_spacing - column_ % tab_spacing, ' ');
        column_ += text.size();
    } else if (code == console::backspace && column_ > 0) {
        text = "\b";
        --column_;
    } else if (code == console::line_feed) {
        text = '\n' + std::string(column_, ' ');
    } else if (code == console::shift_to_red || code == console::shift_to_black) {
        red_ = code == console::shift_to_red;
    }
    printing_.start(time);
    if (!text.empty()) {
        typed_(text, red_);
    }
}

Word Console::sense(const Iocc& iocc) {
    return responses_.take(iocc.has(reset_responses)) | bits_if(at_console_, console::switch_at_console) |
           bits_if(printing_.pending(), console::printer_busy) | bits_if(selected_, console::keyboard_busy);
}

void Console::reset() {
    printing_.cancel();
    keying_.cancel();
    responses_.drop();
    selected_ = false;
}

} // namespace glasshouse::ibm1130
