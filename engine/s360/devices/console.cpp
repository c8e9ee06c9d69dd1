#include "engine/s360/devices/console.hpp"

#include "engine/core/ebcdic.hpp"

namespace glasshouse::s360 {

namespace {

constexpr Duration keystroke_time = std::chrono::microseconds(67'568);
constexpr Duration carrier_return_time = std::chrono::milliseconds(300);
constexpr Byte new_line_code = 0x15;
constexpr Byte line_feed_code = 0x25;

/// A code with no character on the type element only spaces.
char typed_character(Byte code) {
    if (code == new_line_code || code == line_feed_code) {
        return '\n';
    }
    return code < ebcdic::blank || code == 0xFF ? ' ' : ebcdic::decode(code);
}

} // namespace

Console::Console(Clock& clock) : BasicDevice(clock.devices()), typing_(clock.devices(), [this] { print_next(); }) {}

Byte Console::begin(Byte command) {
    switch (command) {
    case write:
    case write_and_return:
        return_due_ = command == write_and_return;
        typing_.start(keystroke_time);
        return 0;
    case read:
        proceed_ = true;
        announce();
        return 0;
    case alarm:
    case Ccw::no_operation:
        return unit_status::done;
    default:
        return check(sense::command_reject);
    }
}

void Console::print_next() {
    Byte code = 0;
    if (remaining() > 0 && get({&code, 1}) == 1) {
        const char character = typed_character(code);
        typing_.start(character == '\n' ? carrier_return_time : keystroke_time);
        print({&character, 1}, Origin::written);
    } else if (return_due_) {
        finish_after(carrier_return_time, unit_status::done);
        print("\n", Origin::written);
    } else {
        finish(unit_status::done);
    }
}

void Console::press_request() {
    signal(unit_status::attention);
    announce();
}

void Console::type(char character) {
    if (!proceed_) {
        return;
    }
    const Byte code = character == '\n' ? new_line_code : ebcdic::encode(character);
    if (put({&code, 1}) == 1) {
        print({&character, 1}, Origin::keyed);
    } else {
        end_read(unit_status::done);
    }
}

void Console::end_of_block() {
    end_read(unit_status::done);
}

void Console::cancel() {
    end_read(unit_status::done | unit_status::unit_exception);
}

void Console::halt() {
    end_read(unit_status::done);
}

void Console::end_read(Byte status) {
    if (proceed_) {
        proceed_ = false;
        finish_after(carrier_return_time, status);
        print("\n", Origin::keyed);
        announce();
    }
}

void Console::reset() {
    BasicDevice::reset();
    typing_.cancel();
    proceed_ = false;
    announce();
}

void Console::print(std::string_view text, Origin origin) const {
    if (printed_) {
        printed_(text, origin);
    }
}

void Console::announce() const {
    if (changed_) {
        changed_();
    }
}

} // namespace glasshouse::s360
