#include "engine/s360/devices/card_reader.hpp"

#include <algorithm>

namespace glasshouse::s360 {

namespace {

constexpr Duration card_reading_time = std::chrono::milliseconds(60);
constexpr Duration read_buffer_time = std::chrono::milliseconds(2);
/// These bits choose a stacker; both together mean that the card is not fed.
constexpr Byte stacker_bits = 0xC0;
constexpr Byte binary_bit = 0x20;
constexpr Byte feed_command = 0x23;

} // namespace

CardReader::CardReader(Clock& clock)
    : BasicDevice(clock.devices()), reading_(clock.devices(), [this] { read_card(); }) {}

void CardReader::add_cards(std::span<const media::Card> cards) {
    const bool was_ready = ready();
    hopper_.insert(hopper_.end(), cards.begin(), cards.end());
    announce(was_ready);
}

void CardReader::press_end_of_file() {
    const bool was_ready = ready();
    end_of_file_ = true;
    announce(was_ready);
}

void CardReader::set_stopped(bool stopped) {
    const bool was_ready = ready();
    stopped_ = stopped;
    announce(was_ready);
}

/// A Read that is under way has its own device end to come.
void CardReader::announce(bool was_ready) {
    if (!was_ready && ready() && !reading_.pending()) {
        signal(unit_status::device_end);
    }
}

void CardReader::empty_hopper() {
    hopper_.clear();
    stacked_ = {};
    end_of_file_ = last_misread_ = false;
}

Byte CardReader::begin(Byte command) {
    const bool feeds = (command & ~stacker_bits) == feed_command && (command & stacker_bits) != stacker_bits;
    const bool reads = (command & ~(stacker_bits | binary_bit)) == read;
    if (!feeds && !reads && command != Ccw::no_operation) {
        return check(sense::command_reject);
    }
    if (!ready()) {
        return check(sense::intervention_required);
    }
    if (reads) {
        command_ = command;
        reading_.start((command & stacker_bits) == stacker_bits ? read_buffer_time : card_reading_time);
        return 0;
    }
    if (feeds && !hopper_.empty()) {
        feed(command);
        finish_after(card_reading_time, unit_status::device_end);
        return unit_status::channel_end;
    }
    return unit_status::done;
}

void CardReader::read_card() {
    Byte status = unit_status::done;
    if (hopper_.empty()) {
        status |= end_of_file_ ? unit_status::unit_exception : check(sense::intervention_required);
        end_of_file_ = false;
    } else {
        const media::Card& card = hopper_.front();
        const bool binary = (command_ & binary_bit) != 0;
        put(binary ? card.column_binary() : card.ebcdic());
        status |= binary ? Byte{0} : validity_check(card);
        last_misread_ = status != unit_status::done;
        if ((command_ & stacker_bits) != stacker_bits) {
            feed(command_);
        }
    }
    finish(status);
}

Byte CardReader::validity_check(const media::Card& card) {
    const auto* column =
        std::ranges::find_if(card.columns, [](media::Punches punches) { return !media::ebcdic_for(punches); });
    if (column == card.columns.end()) {
        return 0;
    }
    if (misread_) {
        misread_(stacked_[0] + stacked_[1] + stacked_[2] + 1,
                 static_cast<std::size_t>(column - card.columns.begin()) + 1);
    }
    return check(sense::data_check);
}

void CardReader::feed(Byte command) {
    hopper_.pop_front();
    ++stacked_[command >> 6U];
}

Byte CardReader::test() {
    return ready() ? Byte{0} : check(sense::intervention_required);
}

void CardReader::reset() {
    BasicDevice::reset();
    reading_.cancel();
}

} // namespace glasshouse::s360
