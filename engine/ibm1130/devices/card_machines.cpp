#include "engine/ibm1130/devices/card_machines.hpp"

#include "engine/ibm1130/codes.hpp"

#include <utility>

namespace glasshouse::ibm1130 {

namespace {

constexpr Duration card_time_1442_6 = std::chrono::milliseconds(200);
constexpr Duration card_time_1442_7 = std::chrono::milliseconds(150);
constexpr Duration card_time_2501 = std::chrono::milliseconds(100);
constexpr Duration slow_punch_column = std::chrono::microseconds(12'500);
/// A card cycle in columns: so many pass before the first is read, and so many in all.
constexpr int columns_before_reading = 50;
constexpr int columns_in_cycle = 160;

} // namespace

void CardFeed::take_cards_out() {
    hopper_.clear();
    cards_fed_ = 0;
    stackers_ = {};
    check_ = false;
}

void CardFeed::set_stopped(bool stopped) {
    stopped_ = stopped;
    check_ = check_ && stopped;
}

media::Card CardFeed::take_card() {
    took_blank_ = hopper_.empty();
    if (took_blank_) {
        --blanks_;
        return {};
    }
    const media::Card card = hopper_.front();
    hopper_.pop_front();
    ++cards_fed_;
    return card;
}

void CardFeed::stack(const media::Card& card, std::size_t stacker) {
    ++stackers_.at(stacker);
    if (stacked_) {
        stacked_(card, stacker);
    }
}

bool CardFeed::misread(const media::Card& card) {
    check_ = std::exchange(check_coming_, false);
    if (check_ && took_blank_) {
        ++blanks_;
    } else if (check_) {
        hopper_.push_front(card);
        cards_fed_ -= std::min<std::size_t>(cards_fed_, 1);
    }
    return check_;
}

ReadPunch::ReadPunch(Bus& bus, ReaderModel model)
    : bus_(bus), column_responses_(bus, read_punch::column_level, read_punch::column_ilsw),
      responses_(bus, read_punch::level, read_punch::ilsw), motion_(bus.clock.devices(), [this] { next_column(); }),
      reads_(model != ReaderModel::ibm2501),
      card_time_(model == ReaderModel::ibm1442_6 ? card_time_1442_6 : card_time_1442_7),
      punch_column_time_(model == ReaderModel::ibm1442_6 ? slow_punch_column : slow_punch_column / 2) {}

void ReadPunch::take_cards_out() {
    CardFeed::take_cards_out();
    card_present_ = false;
}

void ReadPunch::move_cards() {
    if (card_present_) {
        stack(card_, card_selected_ ? 1 : 0);
    }
    card_present_ = !empty();
    card_ = card_present_ ? take_card() : media::Card{};
    card_punched_ = false;
    card_selected_ = false;
}

media::Card ReadPunch::feed_for_load() {
    move_cards();
    return card_;
}

void ReadPunch::execute(const Iocc& iocc) {
    const bool at_column = columns_done_ >= 1 && columns_done_ <= media::Card::width;
    if (iocc.function == Function::control) {
        control(iocc);
    } else if (iocc.function == Function::read && work_ == Work::reading && at_column) {
        bus_.storage[iocc.address] = column_word(card_.columns.at(columns_done_ - 1));
    } else if (iocc.function == Function::write && work_ == Work::punching && at_column) {
        const Word column = bus_.storage[iocc.address];
        card_.columns.at(columns_done_ - 1) |= column_punches(column);
        last_column_ = (column & read_punch::last_column) != 0;
    }
}

void ReadPunch::control(const Iocc& iocc) {
    card_selected_ = card_selected_ || iocc.has(read_punch::select_stacker);
    if (work_ != Work::none) {
        return;
    }
    columns_done_ = 0;
    last_column_ = false;
    const bool can_punch = card_present_ && !card_punched_;
    if (iocc.has(read_punch::start_read) && reads_ && ready()) {
        move_cards();
        work_ = Work::reading;
        motion_.start(card_time_ * columns_before_reading / columns_in_cycle);
    } else if (iocc.has(read_punch::start_punch) && (can_punch || ready())) {
        if (!can_punch) {
            move_cards();
        }
        work_ = Work::punching;
        motion_.start(can_punch ? punch_column_time_ : card_time_);
    } else if (iocc.has(read_punch::feed) && (ready() || (empty() && card_present_))) {
        move_cards();
        work_ = Work::feeding;
        motion_.start(card_time_);
    }
}

void ReadPunch::next_column() {
    if (work_ == Work::feeding || last_column_ || columns_done_ == media::Card::width) {
        finish();
        return;
    }
    ++columns_done_;
    if (work_ == Work::punching) {
        column_responses_.raise(read_punch::punch_response);
        motion_.start(punch_column_time_);
        return;
    }
    column_responses_.raise(read_punch::read_response);
    constexpr int columns_after = columns_in_cycle - columns_before_reading - 79;
    motion_.start(card_time_ * (columns_done_ == media::Card::width ? columns_after : 1) / columns_in_cycle);
}

void ReadPunch::finish() {
    const Work done = std::exchange(work_, Work::none);
    responses_.raise(read_punch::operation_complete);
    if (done == Work::reading && misread(card_)) {
        card_present_ = false;
    } else if (done == Work::punching) {
        card_punched_ = true;
        if (punched_) {
            punched_(card_);
        }
    }
}

Word ReadPunch::sense(const Iocc& iocc) {
    using namespace read_punch;
    const bool working = work_ != Work::none;
    return column_responses_.take(iocc.has(reset_column_response)) |
           responses_.take(iocc.has(reset_operation_complete)) | bits_if(read_check(), error_check) |
           bits_if((reads_ ? hopper().empty() : empty()) && card_present_ && !working, last_card) |
           bits_if(working, busy) | bits_if(working || !ready(), not_ready);
}

void ReadPunch::reset() {
    motion_.cancel();
    work_ = Work::none;
    column_responses_.drop();
    responses_.drop();
}

Reader2501::Reader2501(Bus& bus)
    : bus_(bus), responses_(bus, reader2501::level, reader2501::ilsw),
      motion_(bus.clock.devices(), [this] { finish(); }) {}

media::Card Reader2501::feed_for_load() {
    card_ = take_card();
    stack(card_, 0);
    return card_;
}

void Reader2501::execute(const Iocc& iocc) {
    if (iocc.function == Function::initiate_read && ready() && !motion_.pending()) {
        table_ = iocc.address;
        card_ = take_card();
        motion_.start(card_time_2501);
    }
}

void Reader2501::finish() {
    const auto count = std::min<unsigned>(bus_.storage[table_] & 0x7FU, media::Card::width);
    for (unsigned column = 0; column < count; ++column) {
        bus_.storage[table_ + 1U + column] = column_word(card_.columns.at(column));
    }
    bus_.stolen_cycles += count + 1;
    if (!misread(card_)) {
        stack(card_, 0);
    }
    responses_.raise(reader2501::operation_complete | bits_if(empty(), reader2501::last_card));
}

Word Reader2501::sense(const Iocc& iocc) {
    using namespace reader2501;
    return responses_.take(iocc.has(reset_responses)) | bits_if(read_check(), error_check) |
           bits_if(motion_.pending(), busy) | bits_if(motion_.pending() || !ready(), not_ready);
}

void Reader2501::reset() {
    motion_.cancel();
    responses_.drop();
}

} // namespace glasshouse::ibm1130
