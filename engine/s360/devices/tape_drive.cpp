#include "engine/s360/devices/tape_drive.hpp"

#include "engine/core/error.hpp"

#include <algorithm>
#include <array>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::s360 {

namespace {

namespace tc = tape_command;
using TapeKind = media::TapeBlock::Kind;

// Lengths are in bytes' widths, at 800 an inch.
constexpr std::uint64_t tape_foot = std::uint64_t{12} * 800;
constexpr std::uint64_t interblock_gap = 480;
constexpr std::uint64_t erased_gap = 2800;
constexpr std::uint64_t tape_beyond_marker = 25 * tape_foot;

constexpr Duration tape_command_time = std::chrono::microseconds(50);
constexpr Duration leaving_load_point_time = std::chrono::milliseconds(48);
/// A full reel takes a minute.
constexpr Duration rewind_time_of_byte = std::chrono::nanoseconds(2604);

constexpr Duration passing_time(std::uint64_t length) {
    return std::chrono::nanoseconds(11'111) * static_cast<Duration::rep>(length);
}

/// Of the control commands, those that end in 111 move tape and those that end in 011 set a mode.
constexpr bool moves_tape_alone(Byte command) {
    return (command & 0xC7U) == 0x07;
}

constexpr bool sets_tape_mode(Byte command) {
    return (command & 0x07U) == 0x03;
}

constexpr bool writes_tape(Byte command) {
    return command == tc::write || command == tc::write_mark || command == tc::erase_gap;
}

constexpr bool rewinds_tape(Byte command) {
    return command == tc::rewind || command == tc::rewind_and_unload;
}

constexpr Byte tape_bit(bool on, Byte bit) {
    return on ? bit : Byte{0};
}

} // namespace

TapeDrive::TapeDrive(Clock& clock, std::shared_ptr<TapeControl> control)
    : devices_(clock.devices()), control_(std::move(control)), moving_(clock.devices(), [this] { advance(); }),
      ending_(clock.devices(), [this] { present_status(); }),
      rewinding_by_hand_(clock.devices(), [this] { signal(unit_status::device_end); }) {}

void TapeDrive::mount(media::Tape& tape, unsigned feet) {
    unload();
    tape.rewind();
    tape_ = &tape;
    end_marker_ = feet * tape_foot;
    at_load_point_ = true;
    write_status_ = backward_status_ = false;
    last_told_.clear();
    signal(unit_status::device_end);
}

void TapeDrive::rewind_by_hand() {
    if (ready()) {
        rewinding_by_hand_.start(begin_rewinding());
    }
}

void TapeDrive::unload() {
    tape_ = nullptr;
    rewinding_by_hand_.cancel();
    rewound_at_ = {};
}

double TapeDrive::feet_wound() const {
    if (rewinding()) {
        return static_cast<double>((rewound_at_ - devices_.now()) / rewind_time_of_byte) / tape_foot;
    }
    return threaded() ? static_cast<double>(distance()) / tape_foot : 0;
}

void TapeDrive::reset() {
    moving_.cancel();
    ending_.cancel();
    *control_ = {};
    sense_ = 0;
}

Byte TapeDrive::test() {
    if (control_->serving != nullptr) {
        control_->interrogated = true;
        return unit_status::busy | unit_status::status_modifier;
    }
    return ready() ? Byte{0} : unit_status::unit_check;
}

Byte TapeDrive::start(Byte command, bool /*chained*/) {
    if (control_->serving != nullptr) {
        return test();
    }
    command_ = command;
    if (command == Ccw::sense) {
        send_sense();
        end_after(tape_command_time, unit_status::done);
        return 0;
    }
    if (const Byte status = objection(command); status != 0) {
        return status;
    }
    if (command == tc::request_track_in_error) {
        Byte track = 0;
        get({&track, 1});
        end_after(tape_command_time, unit_status::done);
        return 0;
    }
    if (sets_tape_mode(command)) {
        return unit_status::done;
    }
    write_status_ = writes_tape(command);
    backward_status_ = backward() || rewinds_tape(command);
    if (rewinds_tape(command)) {
        moving_.start(tape_command_time);
    } else {
        control_->serving = this;
        rewound_at_ = {};
        moving_.start(std::exchange(at_load_point_, false) ? leaving_load_point_time : passing_time(interblock_gap));
    }
    return moves_tape_alone(command) ? unit_status::channel_end : Byte{0};
}

Byte TapeDrive::objection(Byte command) {
    if (command != Ccw::no_operation) {
        sense_ = 0;
    }
    const bool transfers = command == tc::write || command == tc::read || command == tc::read_backward;
    if (!transfers && !moves_tape_alone(command) && !sets_tape_mode(command)) {
        return check(sense::command_reject);
    }
    if (!ready()) {
        return check(sense::intervention_required);
    }
    return writes_tape(command) && !tape_->writable() ? check(sense::command_reject) : Byte{0};
}

Byte TapeDrive::check(Byte sense_bits) {
    sense_ |= sense_bits;
    return unit_status::unit_check;
}

void TapeDrive::send_sense() {
    constexpr Byte status_a = 0x40;
    constexpr Byte status_b = 0x20;
    constexpr Byte load_point = 0x08;
    constexpr Byte writing = 0x04;
    constexpr Byte file_protected = 0x02;
    constexpr Byte no_track_in_error = 0x03;
    constexpr Byte parity_error = 0x80;
    constexpr Byte going_backward = 0x02;

    std::array<Byte, 6> bytes{sense_, status_b, no_track_in_error, 0, 0, 0};
    if (ready()) {
        bytes[1] = status_a | tape_bit(at_load_point_, load_point) | tape_bit(write_status_, writing) |
                   tape_bit(!tape_->writable(), file_protected);
        bytes[3] =
            tape_bit((sense_ & sense::data_check) != 0, parity_error) | tape_bit(backward_status_, going_backward);
    } else {
        bytes[0] |= sense::intervention_required;
    }
    put(bytes);
}

bool TapeDrive::backward() const {
    return command_ == tc::read_backward || command_ == tc::backspace_block || command_ == tc::backspace_file;
}

std::uint64_t TapeDrive::distance() const {
    return tape_->bytes_passed() + tape_->blocks_passed() * interblock_gap;
}

/// The tape is up to speed, and the next block is at the head.
void TapeDrive::advance() {
    try {
        if (writes_tape(command_)) {
            write();
        } else if (rewinds_tape(command_)) {
            rewind();
        } else if (moves_tape_alone(command_)) {
            space();
        } else {
            read();
        }
    } catch (const Error& fault) {
        tell(fault.what());
        end_after(tape_command_time, check(sense::equipment_check));
    }
}

void TapeDrive::read() {
    media::TapeBlock block = pass_block();
    if (backward()) {
        std::ranges::reverse(block.data);
    }
    put(block.data);
    end_after(passing_time(block.data.size() + 1), status_of(block));
}

void TapeDrive::write() {
    if (distance() > end_marker_ + tape_beyond_marker) {
        throw Error(fmt::format("{}: the program has written to the very end of the reel", tape_->path().string()));
    }
    Bytes data;
    Byte status = 0;
    if (command_ == tc::write) {
        // Asking for one byte more than the channel has is how the control learns that the block is over.
        for (bool more = true; more && data.size() <= longest_block;) {
            Bytes piece(std::min(remaining(), longest_block - data.size()) + 1);
            const std::size_t length = get(piece);
            more = length == piece.size();
            append(data, ByteView(piece).first(length));
        }
        if (data.empty() || data.size() > longest_block) {
            constexpr Byte word_count_zero = 0x02;
            status = check(data.empty() ? word_count_zero : sense::overrun);
        }
    }
    if (status == 0 && command_ != tc::erase_gap) {
        tape_->write(data);
    }
    status |= tape_bit(distance() > end_marker_, unit_status::unit_exception);
    end_after(passing_time(command_ == tc::write ? data.size() + 1 : erased_gap), status);
}

/// One block is one event, so that a long file does not hold the host.
void TapeDrive::space() {
    const media::TapeBlock block = pass_block();
    const bool whole_file = command_ == tc::backspace_file || command_ == tc::forward_space_file;
    const bool data = block.kind == TapeKind::data || block.kind == TapeKind::bad_data;
    if (whole_file && data) {
        moving_.start(passing_time(block.data.size() + interblock_gap));
    } else {
        const bool as_asked = data || (whole_file && block.kind == TapeKind::mark);
        end_after(passing_time(block.data.size() + 1), as_asked ? Byte{0} : status_of(block));
    }
}

Duration TapeDrive::begin_rewinding() {
    const Duration time = rewind_time_of_byte * static_cast<Duration::rep>(distance());
    tape_->rewind();
    at_load_point_ = true;
    rewound_at_ = devices_.now() + time;
    return time;
}

void TapeDrive::rewind() {
    const Duration time = begin_rewinding();
    if (command_ == tc::rewind) {
        end_after(time + tape_command_time, 0);
        return;
    }
    tell(fmt::format("{}: the program has unloaded the tape", tape_->path().string()));
    tape_ = nullptr;
    end_after(tape_command_time, check(sense::intervention_required));
}

media::TapeBlock TapeDrive::pass_block() {
    media::TapeBlock block = backward() ? tape_->read_backward() : tape_->read();
    at_load_point_ = block.kind == TapeKind::load_point;
    return block;
}

/// Where the tape cannot move the check is not a data check, whose recovery would back up and read a block twice.
Byte TapeDrive::status_of(const media::TapeBlock& block) {
    const std::string file = tape_->path().string();
    const std::size_t passed = tape_->blocks_passed();
    switch (block.kind) {
    case TapeKind::data:
        return 0;
    case TapeKind::mark:
        return unit_status::unit_exception;
    case TapeKind::load_point:
        return unit_status::unit_check;
    case TapeKind::bad_data:
        tell(fmt::format("{}: block {} is marked as unreadable", file, backward() ? passed + 1 : passed));
        return check(sense::data_check);
    case TapeKind::blank:
        tell(passed == 0 ? fmt::format("{}: the tape is blank", file)
                         : fmt::format("{}: nothing is recorded after block {}", file, passed));
        break;
    case TapeKind::damage:
        tell(fmt::format("{}: block {}, at byte {}, is damaged: {}", file, passed + 1, tape_->bytes_passed(),
                         block.cause));
        break;
    }
    return check(sense::equipment_check);
}

void TapeDrive::end_after(Duration delay, Byte status) {
    ending_status_ = status;
    ending_.start(delay);
}

void TapeDrive::present_status() {
    const bool channel_freed = moves_tape_alone(command_);
    bool control_unit_end = channel_freed && ending_status_ != 0;
    if (control_->serving == this) {
        control_unit_end = control_unit_end || control_->interrogated;
        *control_ = {};
    }
    finish(ending_status_ | (channel_freed ? unit_status::device_end : unit_status::done) |
           tape_bit(control_unit_end, unit_status::control_unit_end));
}

/// Error recovery tries many times, and once is enough to be told.
void TapeDrive::tell(const std::string& text) {
    if (std::exchange(last_told_, text) != text && told_) {
        told_(text);
    }
}

} // namespace glasshouse::s360
