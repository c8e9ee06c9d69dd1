#pragma once

// Input/output control commands and status words, from IBM 1130 Functional Characteristics, GA26-5881.
// `..._level` is an interrupt level, and `..._ilsw` the device's bit in that level's status word.

#include "engine/ibm1130/storage.hpp"

namespace glasshouse::ibm1130 {

enum class DeviceCode : std::uint8_t {
    console = 1,
    read_punch = 2,
    disk = 4,
    printer1132 = 6,
    switches = 7,
    reader2501 = 9,
    adapter = 10,
    printer1403 = 21,
    hook = 31, ///< no IBM device has it
};

enum class Function : std::uint8_t {
    none,
    write,
    read,
    sense_interrupt,
    control,
    initiate_write,
    initiate_read,
    sense_device,
};

/// The two words, at an even address, that XIO points to. A device that is not installed senses as zero.
struct Iocc {
    Word address = 0;
    DeviceCode device{};
    Function function{};
    Word modifier = 0;

    static constexpr Iocc decode(Word address, Word control) {
        return {address, static_cast<DeviceCode>(control >> 11U), static_cast<Function>((control >> 8U) & 7U),
                word(control & 0xFFU)};
    }
    constexpr Word control_word() const {
        return word(static_cast<unsigned>(device) << 11U | static_cast<unsigned>(function) << 8U | modifier);
    }
    constexpr bool has(Word bits) const { return (modifier & bits) != 0; }
};

/// With sense device, on every device: turns its responses off. The 1442 has a second such bit.
constexpr Word reset_responses = 0x01;

/// Write prints the left byte of a word. Control selects the keyboard for one key, which read then stores in card code.
namespace console {
constexpr unsigned level = 4;
constexpr Word ilsw = 0x4000;

constexpr Word printer_response = 0x8000;
constexpr Word keyboard_response = 0x4000;
constexpr Word interrupt_request = 0x2000;
constexpr Word switch_at_console = 0x1000;
constexpr Word printer_busy = 0x0800;
constexpr Word printer_not_ready = 0x0400;
constexpr Word keyboard_busy = 0x0200;

constexpr Word end_of_field_key = 0x0008;
constexpr Word backspace_key = 0x0004;
constexpr Word erase_field_key = 0x0002;
} // namespace console

/// Read stores the console entry switches. PROGRAM STOP stays on until START or RESET, whatever is sensed.
namespace switches {
constexpr unsigned level = 5;
constexpr Word ilsw = 0x8000;

constexpr Word program_stop = 0x8000;
constexpr Word interrupt_run = 0x4000;
} // namespace switches

/// The 1442. Read and write move one column, after each response. A card that has been read stands at the punch
/// station, and goes to a stacker with the next read or feed; punching with no card there feeds one first.
/// The last card is read with `last_card` on, after which the machine is not ready, but can still feed it out.
namespace read_punch {
constexpr unsigned column_level = 0;
constexpr Word column_ilsw = 0x8000;
constexpr unsigned level = 4;
constexpr Word ilsw = 0x2000;

constexpr Word select_stacker = 0x80; ///< control: the card at the punch station goes to the second stacker
constexpr Word start_read = 0x04;
constexpr Word feed = 0x02;
constexpr Word start_punch = 0x01;
constexpr Word reset_column_response = 0x01; ///< sense device
constexpr Word reset_operation_complete = 0x02;
constexpr Word last_column = 0x0008; ///< in a word that is punched

constexpr Word read_response = 0x8000;
constexpr Word punch_response = 0x4000;
constexpr Word error_check = 0x2000;
constexpr Word last_card = 0x1000;
constexpr Word operation_complete = 0x0800;
constexpr Word busy = 0x0002;
constexpr Word not_ready = 0x0001;
} // namespace read_punch

/// Initiate read points to a count, which the columns follow.
namespace reader2501 {
constexpr unsigned level = 4;
constexpr Word ilsw = 0x1000;

constexpr Word error_check = 0x2000;
constexpr Word last_card = 0x1000;
constexpr Word operation_complete = 0x0800;
constexpr Word busy = 0x0002;
constexpr Word not_ready = 0x0001;
} // namespace reader2501

/// After each emitter response, read stores the coming character, as EBCDIC in the left byte. The program has until
/// the next response to mark its positions in the scan field, and then to set the field's last bit.
namespace printer1132 {
constexpr unsigned level = 1;
constexpr Word ilsw = 0x8000;
constexpr Word scan_field = 32;
constexpr Word scan_words = 8;

constexpr Word start_printer = 0x80; ///< control
constexpr Word stop_printer = 0x40;
constexpr Word start_carriage = 0x04; ///< a skip response comes at each hole in the tape, until it is stopped
constexpr Word stop_carriage = 0x02;
constexpr Word space = 0x01;

constexpr Word emitter_response = 0x8000;
constexpr Word skip_response = 0x4000;
constexpr Word space_response = 0x2000;
constexpr Word carriage_busy = 0x1000;
constexpr Word scan_check = 0x0800;
constexpr Word not_ready = 0x0400;
constexpr Word printer_busy = 0x0200;

/// Zero for 7, 8, 10 and 11, which have no brush.
constexpr Word channel(unsigned number) {
    if (number >= 1 && number <= 6) {
        return word(0x100U >> number);
    }
    return word((number == 9 ? 2U : 0U) | (number == 12 ? 1U : 0U));
}
} // namespace printer1132

/// Initiate write prints 60 words, with no count. Control spaces a line. Write skips to the channels in a word.
namespace printer1403 {
constexpr unsigned level = 4;
constexpr Word ilsw = 0x0800;
constexpr Word line_words = 60;

constexpr Word skip_to(unsigned channel) {
    return word(0x1000U >> channel);
}

constexpr Word parity_check = 0x8000;
constexpr Word transfer_complete = 0x4000;
constexpr Word print_complete = 0x2000;
constexpr Word carriage_complete = 0x1000;
constexpr Word channel_9 = 0x0010;
constexpr Word channel_12 = 0x0008;
constexpr Word carriage_busy = 0x0004;
constexpr Word printer_busy = 0x0002;
constexpr Word not_ready = 0x0001;
} // namespace printer1403

/// Control moves the arm by as many cylinders as the address word says; a move of none gives no interrupt.
/// Initiate read and write point to a count, of at most 321, which the words follow.
namespace disk {
constexpr unsigned level = 2;
constexpr Word ilsw = 0x8000;

constexpr Word toward_home = 0x04; ///< control
constexpr Word read_check = 0x80;  ///< initiate read: stores nothing
constexpr Word head_and_sector = 0x07;

constexpr Word data_error = 0x8000;
constexpr Word operation_complete = 0x4000;
constexpr Word not_ready = 0x2000;
constexpr Word busy = 0x1000;
constexpr Word carriage_home = 0x0800;
constexpr Word next_sector = 0x0003;
} // namespace disk

/// The Synchronous Communications Adapter. Characters travel in the left byte of a word. Initiate write and
/// `synchronize` start transmitting, with a write response for each character. Initiate read lets the last character
/// go out, and then hunts for two sync characters; the read responses begin with the first that is no sync character.
/// Its time-out comes after 3 s of receiving, and after each 1.25 s of transmitting.
namespace adapter {
constexpr unsigned level = 1;
constexpr Word ilsw = 0x4000;

constexpr Word set_sync_character = 0x04; ///< write
constexpr Word alarm_on = 0x02;
constexpr Word alarm_off = 0x01;
constexpr Word enable_auto_answer = 0x80; ///< control
constexpr Word disable_auto_answer = 0x40;
constexpr Word toggle_program_timer = 0x20; ///< 0.35 s; while it runs the other two are held off
constexpr Word synchronize = 0x10;
constexpr Word diagnostic_mode = 0x08;
constexpr Word end_operation = 0x04;
constexpr Word six_bit_frame = 0x02;
constexpr Word seven_bit_frame = 0x01;
constexpr Word reset_adapter = 0x40;  ///< initiate write: resets it instead of transmitting
constexpr Word restart_timers = 0x02; ///< sense device

constexpr Word read_response = 0x8000;
constexpr Word write_response = 0x4000;
constexpr Word check = 0x2000;
constexpr Word time_out = 0x1000;
constexpr Word auto_answer_request = 0x0800;
constexpr Word busy = 0x0400;
constexpr Word auto_answer_enabled = 0x0200;
constexpr Word ready = 0x0100;
constexpr Word receive_run = 0x0080;
} // namespace adapter

} // namespace glasshouse::ibm1130
