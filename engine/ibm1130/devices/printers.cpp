#include "engine/ibm1130/devices/printers.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/ibm1130/codes.hpp"

#include <utility>

namespace glasshouse::ibm1130 {

namespace {

constexpr Duration wheel_step = std::chrono::microseconds(11'200);
/// IBM's FORTRAN starts a space and the next line together, so the paper must stop before the first scan.
constexpr Duration space_time_1132 = std::chrono::milliseconds(16);
constexpr Duration skip_line_1132 = std::chrono::milliseconds(16);
constexpr Duration transfer_time_1403 = std::chrono::milliseconds(1);
constexpr Duration print_time_1403 = std::chrono::milliseconds(155);
constexpr Duration space_time_1403 = std::chrono::milliseconds(20);
constexpr Duration skip_line_1403 = std::chrono::milliseconds(5);
constexpr unsigned tape_channels = 12;

} // namespace

CarriageTape standard_carriage_tape() {
    CarriageTape tape(66);
    std::size_t line = 0;
    for (const unsigned channel : {1U, 2U, 3U, 4U, 5U, 6U, 7U, 8U, 10U, 11U, 12U}) {
        tape[line] = word(1U << channel);
        line += 6;
    }
    tape[62] = 1U << 9U;
    return tape;
}

void Printer::hand_over(std::string_view text) {
    if (printed_) {
        printed_(text);
    }
}

void Printer::strike(std::size_t position, char character) {
    if (character == ' ') {
        return;
    }
    if (position < struck_.size() && struck_[position] != ' ' && struck_[position] != character) {
        show_line();
    }
    struck_.resize(std::max(struck_.size(), position + 1), ' ');
    struck_[position] = character;
}

void Printer::show_line() {
    if (!struck_.empty()) {
        hand_over((std::exchange(text_on_line_, true) ? "\r" : "") + std::exchange(struck_, {}));
    }
}

void Printer::pass_line() {
    show_line();
    text_on_line_ = false;
    line_ = (line_ + 1) % tape_.size();
    lines_passed_ = lines_passed_ % tape_.size() + 1;
}

void Printer::space() {
    pass_line();
    hand_over(std::string(std::exchange(lines_passed_, 0), '\n'));
}

std::size_t Printer::skip(unsigned channels) {
    std::size_t lines = 0;
    do {
        pass_line();
    } while (++lines < tape_.size() && (holes() & channels) == 0);
    end_skip();
    return lines;
}

void Printer::end_skip() {
    if (const std::size_t lines = std::exchange(lines_passed_, 0); lines != 0) {
        hand_over((holes() & 1U << 1U) != 0 ? std::string("\f") : std::string(lines, '\n'));
    }
}

Printer1132::Printer1132(Bus& bus, CarriageTape tape)
    : Printer(std::move(tape)), bus_(bus), responses_(bus, printer1132::level, printer1132::ilsw),
      wheels_(bus.clock.devices(), [this] { turn_wheels(); }),
      carriage_(bus.clock.devices(), [this] { carriage_moved(); }) {}

void Printer1132::execute(const Iocc& iocc) {
    if (iocc.function == Function::read) {
        bus_.storage[iocc.address] = word(unsigned{ebcdic::encode(wheel_characters[character_])} << 8U);
        emitter_read_ = true;
    } else if (iocc.function == Function::control) {
        control(iocc);
    }
}

void Printer1132::control(const Iocc& iocc) {
    if (iocc.has(printer1132::start_printer) && !wheels_.pending()) {
        emitter_read_ = false;
        wheels_.start(wheel_step);
    }
    if (iocc.has(printer1132::stop_printer)) {
        wheels_.cancel();
        show_line();
    }
    if (iocc.has(printer1132::stop_carriage) && std::exchange(skipping_, false)) {
        carriage_.cancel();
        end_skip();
    }
    if (iocc.has(printer1132::start_carriage | printer1132::space) && !carriage_.pending()) {
        skipping_ = iocc.has(printer1132::start_carriage);
        carriage_.start(space_time_1132);
    }
}

void Printer1132::turn_wheels() {
    if (std::exchange(emitter_read_, false)) {
        scan();
    }
    character_ = (character_ + 1) % wheel_characters.size();
    responses_.raise(printer1132::emitter_response);
    wheels_.start(wheel_step);
}

void Printer1132::scan() {
    using namespace printer1132;
    bus_.stolen_cycles += scan_words;
    scan_check_ = scan_check_ || (bus_.storage[scan_field + scan_words - 1U] & 1U) == 0;
    for (unsigned position = 0; position < width; ++position) {
        if ((bus_.storage[scan_field + position / 16] & 0x8000U >> position % 16) != 0) {
            strike(position, wheel_characters[character_]);
        }
    }
}

void Printer1132::carriage_moved() {
    if (!skipping_) {
        space();
        responses_.raise(printer1132::space_response);
        return;
    }
    pass_line();
    responses_.raise(bits_if(channels() != 0, printer1132::skip_response));
    carriage_.start(skip_line_1132);
}

Word Printer1132::channels() const {
    Word brushes = 0;
    for (unsigned channel = 1; channel <= tape_channels; ++channel) {
        brushes |= bits_if((holes() >> channel & 1U) != 0, printer1132::channel(channel));
    }
    return brushes;
}

Word Printer1132::sense(const Iocc& iocc) {
    using namespace printer1132;
    const Word status = responses_.take(iocc.has(reset_responses)) | bits_if(carriage_.pending(), carriage_busy) |
                        bits_if(scan_check_, scan_check) | bits_if(!ready(), not_ready) |
                        bits_if(wheels_.pending(), printer_busy) | channels();
    scan_check_ = scan_check_ && !iocc.has(reset_responses);
    return status;
}

void Printer1132::reset() {
    wheels_.cancel();
    carriage_.cancel();
    responses_.drop();
    skipping_ = false;
    scan_check_ = false;
    show_line();
    end_skip();
}

Printer1403::Printer1403(Bus& bus, CarriageTape tape)
    : Printer(std::move(tape)), bus_(bus), responses_(bus, printer1403::level, printer1403::ilsw),
      transferring_(bus.clock.devices(), [this] { transfer(); }), printing_(bus.clock.devices(), [this] { printed(); }),
      carriage_(bus.clock.devices(), [this] { responses_.raise(printer1403::carriage_complete); }) {}

void Printer1403::execute(const Iocc& iocc) {
    const bool printing = transferring_.pending() || printing_.pending();
    if (iocc.function == Function::initiate_write && !printing) {
        buffer_ = iocc.address;
        transferring_.start(transfer_time_1403);
    } else if (iocc.function == Function::control || iocc.function == Function::write) {
        unsigned channels = 0;
        for (unsigned channel = 1; iocc.function == Function::write && channel <= tape_channels; ++channel) {
            channels |= bits_if((bus_.storage[iocc.address] & printer1403::skip_to(channel)) != 0, 1U << channel);
        }
        motion_ = channels;
        if (!printing) {
            move_carriage();
        }
    }
}

void Printer1403::transfer() {
    for (unsigned position = 0; position < width; ++position) {
        const Word pair = bus_.storage[buffer_ + position / 2];
        strike(position, character_1403(static_cast<Byte>(position % 2 == 0 ? pair >> 8U : pair)));
    }
    bus_.stolen_cycles += printer1403::line_words;
    responses_.raise(printer1403::transfer_complete);
    printing_.start(print_time_1403);
    show_line();
}

void Printer1403::printed() {
    responses_.raise(printer1403::print_complete);
    move_carriage();
}

void Printer1403::move_carriage() {
    const auto channels = std::exchange(motion_, std::nullopt);
    if (!channels) {
        return;
    }
    std::size_t lines = 1;
    if (*channels == 0) {
        space();
    } else {
        lines = skip(*channels);
    }
    carriage_.start(space_time_1403 + skip_line_1403 * static_cast<Duration::rep>(lines - 1));
}

Word Printer1403::sense(const Iocc& iocc) {
    using namespace printer1403;
    return responses_.take(iocc.has(reset_responses)) | bits_if((holes() & 1U << 9U) != 0, channel_9) |
           bits_if((holes() & 1U << 12U) != 0, channel_12) |
           bits_if(carriage_.pending() || motion_.has_value(), carriage_busy) |
           bits_if(transferring_.pending() || printing_.pending(), printer_busy) | bits_if(!ready(), not_ready);
}

void Printer1403::reset() {
    transferring_.cancel();
    printing_.cancel();
    carriage_.cancel();
    responses_.drop();
    motion_.reset();
}

} // namespace glasshouse::ibm1130
