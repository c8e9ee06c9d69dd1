#include "engine/s360/devices/printer.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/core/error.hpp"
#include "engine/core/text.hpp"

#include <utility>

namespace glasshouse::s360 {

namespace {

using namespace std::chrono_literals;

// With one line spaced, these make the 1,100 lines a minute of a Model N1.
constexpr Duration print_buffer_time = 1ms;
constexpr Duration line_printing_time = 33'500us;
constexpr Duration first_space_time = 20ms;
constexpr Duration further_space_time = 5ms;

constexpr Byte sense_channel_9 = 0x01;
constexpr Byte diagnostic_data_read = 0x02;
constexpr Byte diagnostic_write = 0x05;
constexpr Byte diagnostic_check_read = 0x06;
constexpr Byte diagnostic_gate = 0x07;
constexpr unsigned first_skip = 17;
constexpr unsigned last_skip = 28;

/// 0 to 3 to space so many lines, or 16 more than the channel to skip to.
unsigned motion_of(Byte command) {
    return command >> 3U;
}

bool prints(Byte command) {
    return (command & 0x02U) == 0;
}

} // namespace

CarriageTape standard_carriage_tape() {
    constexpr std::array<std::size_t, 12> line_of_channel{1, 7, 13, 19, 25, 31, 37, 43, 63, 49, 55, 61};
    CarriageTape tape(66);
    for (unsigned channel = 1; channel <= line_of_channel.size(); ++channel) {
        tape[line_of_channel[channel - 1] - 1] = static_cast<std::uint16_t>(1U << channel);
    }
    return tape;
}

Printer::Printer(Clock& clock, CarriageTape tape)
    : BasicDevice(clock.devices()), loading_(clock.devices(), [this] { print_line(); }), tape_(std::move(tape)) {
    if (tape_.empty()) {
        throw InputError("a carriage tape needs at least one line");
    }
}

Byte Printer::begin(Byte command) {
    const bool may_load = std::exchange(loading_allowed_, command == allow_buffer_loading);
    switch (command) {
    case load_buffer:
    case load_buffer_folded: {
        if (!may_load) {
            return check(sense::command_reject);
        }
        Bytes codes(CharacterSetBuffer::size);
        codes.resize(get(codes));
        character_set_.load(codes, command == load_buffer_folded);
        finish_after(print_buffer_time, unit_status::done);
        return 0;
    }
    case block_data_check:
    case allow_data_check:
        data_check_blocked_ = command == block_data_check;
        return unit_status::done;
    case Ccw::no_operation:
    case allow_buffer_loading:
    case diagnostic_data_read:
    case diagnostic_write:
    case diagnostic_check_read:
    case diagnostic_gate:
        return unit_status::done;
    default:
        return begin_printing(command);
    }
}

Byte Printer::begin_printing(Byte command) {
    const unsigned motion = motion_of(command);
    // A tape file that is assigned to the printer brings tape orders with it, which do nothing here.
    if ((command & 0x83U) == Ccw::no_operation && (motion > 3 || (command & 0x04U) != 0)) {
        return unit_status::done;
    }
    if ((command & 0x05U) != 0x01 || (motion > 3 && (motion < first_skip || motion > last_skip))) {
        return check(sense::command_reject);
    }
    command_ = command;
    command_waiting_ = stopped_;
    if (!stopped_) {
        obey();
    }
    return prints(command) ? Byte{0} : unit_status::channel_end;
}

void Printer::obey() {
    if (prints(command_)) {
        loading_.start(print_buffer_time);
    } else {
        move_paper({}, {}, 0);
    }
}

void Printer::set_stopped(bool stopped) {
    stopped_ = stopped;
    if (!stopped && std::exchange(command_waiting_, false)) {
        obey();
    }
}

void Printer::space_by_hand() {
    line_ = (line_ + 1) % tape_.size();
    moved_by_hand("\n");
}

void Printer::restore_by_hand() {
    std::size_t lines = 0;
    do {
        line_ = (line_ + 1) % tape_.size();
    } while (!punched(1) && ++lines < tape_.size());
    moved_by_hand("\f");
}

void Printer::moved_by_hand(std::string_view text) {
    line_used_ = text_on_line_ = false;
    if (printed_) {
        printed_(text);
    }
}

void Printer::print_line() {
    Bytes codes(width);
    codes.resize(get(codes));
    Byte status = 0;
    for (Byte& code : codes) {
        const auto printed = character_set_.printed(code);
        if (!printed && !data_check_blocked_) {
            status = check(sense::data_check);
        }
        code = printed.value_or(ebcdic::blank);
    }
    std::string text(trim_right(ebcdic::decode(codes)));
    if (text_on_line_ && !text.empty()) {
        text.insert(0, 1, '\r');
    }
    text_on_line_ = text_on_line_ || !text.empty();
    line_used_ = true;
    move_paper(std::move(text), line_printing_time, status);
    finish(unit_status::channel_end);
}

bool Printer::punched(unsigned channel) const {
    return (tape_[line_] >> channel & 1U) != 0;
}

void Printer::move_paper(std::string text, Duration printing, Byte status) {
    const unsigned motion = motion_of(command_);
    status |= unit_status::device_end;
    std::size_t lines = 0;
    const auto feed = [&] {
        line_ = (line_ + 1) % tape_.size();
        ++lines;
    };
    if (motion < first_skip) {
        while (lines < motion) {
            feed();
            status |= punched(12) ? unit_status::unit_exception : Byte{0};
            status |= punched(9) ? check(sense_channel_9) : Byte{0};
        }
    } else if (const unsigned channel = motion - 16; line_used_ || !punched(channel)) {
        // Where the tape has no such hole the paper would run away; here it stops after one form.
        do {
            feed();
        } while (!punched(channel) && lines < tape_.size());
    }
    if (lines > 0) {
        text += motion == first_skip ? std::string("\f") : std::string(lines, '\n');
        printing += first_space_time + further_space_time * static_cast<int>(lines - 1);
        line_used_ = text_on_line_ = false;
    }
    finish_after(printing + print_buffer_time / 10, status);
    if (printed_ && !text.empty()) {
        printed_(text);
    }
}

void Printer::reset() {
    BasicDevice::reset();
    loading_.cancel();
    loading_allowed_ = command_waiting_ = false;
}

} // namespace glasshouse::s360
