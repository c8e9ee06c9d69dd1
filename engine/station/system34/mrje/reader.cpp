#include "engine/station/system34/mrje/reader.hpp"

#include "engine/core/text.hpp"
#include "engine/station/input/statements.hpp"

#include <fmt/core.h>
#include <utility>

namespace glasshouse::station::system34 {

namespace ml = line::multileaving;

namespace {

constexpr std::size_t card_length = 80;
constexpr std::size_t deepest_nesting = 8;
/// Ends command files that name one another round and round.
constexpr std::size_t most_files_in_a_run = 10'000;
constexpr std::size_t records_a_turn = 1000;
constexpr std::size_t most_waiting_files = 100;

} // namespace

Reader::Reader(unsigned number, Console& console, Obey obey)
    : stream_(ml::reader_numbered(number)), console_(console), obey_(std::move(obey)) {}

void Reader::add_file(Deck file, bool commands, bool within) {
    if (within ? reading_.size() >= deepest_nesting : waiting_.size() >= most_waiting_files) {
        throw Refusal(within ? fmt::format("FILES ARE NESTED MORE THAN {} DEEP", deepest_nesting)
                             : fmt::format("{} FILES ARE WAITING ALREADY", most_waiting_files));
    }
    files_in_run_ = active() ? files_in_run_ + 1 : 1;
    if (files_in_run_ > most_files_in_a_run) {
        throw Refusal(fmt::format("{} FILES HAVE BEEN READ WITHOUT A BREAK", most_files_in_a_run));
    }
    if (within) {
        reading_.push_back({std::move(file), commands});
    } else {
        waiting_.push_back({std::move(file), commands});
    }
}

void Reader::open_keyboard() {
    if (!reading_.empty()) {
        throw Refusal(ml::name_of(stream_) + " IS READING A FILE");
    }
    on_keyboard_ = true;
}

void Reader::key_in(const std::string& card) {
    if (!reading_.empty()) {
        throw Refusal(ml::name_of(stream_) + " IS READING A FILE; TYPE THAT AGAIN WHEN IT HAS");
    }
    if (trim_right(card).size() > card_length) {
        throw Refusal("A CARD HAS 80 COLUMNS; THAT LINE IS NOT SENT");
    }
    add_record(std::string(trim_right(card)));
}

void Reader::add_record(const std::string& record) {
    file_begun_ = true;
    for (std::size_t at = 0; at == 0 || at < record.size(); at += card_length) {
        outgoing_.emplace_back(record.substr(at, card_length));
    }
}

void Reader::end_file() {
    reading_.clear();
    on_keyboard_ = false;
    if (std::exchange(file_begun_, false)) {
        outgoing_.emplace_back();
    }
}

bool Reader::cancel() {
    const bool was_active = active();
    waiting_.clear();
    paused_ = false;
    outgoing_.resize(put_);
    file_begun_ = !outgoing_.empty() && outgoing_.back().has_value();
    // The host would run the half of the job that it has, if it were not told.
    if (file_begun_) {
        outgoing_.emplace_back("/*DEL");
    }
    end_file();
    return was_active;
}

bool Reader::read_on() {
    if (reading_.empty() && !on_keyboard_ && !waiting_.empty()) {
        reading_.push_back(std::move(waiting_.front()));
        waiting_.pop_front();
        console_.say(fmt::format("{} IS READING {}", ml::name_of(stream_), reading_.back().file.name));
    }
    if (reading_.empty() || paused_) {
        return false;
    }
    Source& source = reading_.back();
    if (source.next == source.file.cards.size()) {
        reading_.pop_back();
        if (reading_.empty() && !on_keyboard_) {
            end_file();
        }
    } else if (const std::string record = source.file.cards[source.next++];
               source.commands && record.starts_with(".. ")) {
        obey_(*this, record.substr(3));
    } else {
        add_record(record);
    }
    return true;
}

bool Reader::feed(ml::Streams& streams) {
    for (std::size_t turn = 0; turn < records_a_turn; ++turn) {
        if (put_ == outgoing_.size()) {
            if (!read_on()) {
                return false;
            }
        } else if (streams.wants(stream_)) {
            const std::optional<std::string>& card = outgoing_[put_++];
            streams.put(card ? ml::Record::of_text(stream_, *card) : ml::Record{stream_});
        } else {
            streams.request(stream_);
            return false;
        }
    }
    return true;
}

void Reader::forget_delivered(std::size_t kept) {
    const std::size_t gone = delivered_ - kept;
    outgoing_.erase(outgoing_.begin(), outgoing_.begin() + static_cast<std::ptrdiff_t>(gone));
    put_ -= gone;
    delivered_ = kept;
}

void Reader::delivered() {
    const std::optional<std::string> card = outgoing_.at(delivered_++);
    if (!card) {
        console_.say(fmt::format("{} HAS SENT {} RECORDS", ml::name_of(stream_), std::exchange(cards_sent_, 0)));
        in_data_ = false;
        forget_delivered(0);
        return;
    }
    ++cards_sent_;
    const station::Statement kind = classify(*card);
    if (in_data_) {
        in_data_ = kind != station::Statement::delimiter;
    } else if (kind == station::Statement::job || kind == station::Statement::end_of_job) {
        forget_delivered(1);
    } else {
        in_data_ = kind == station::Statement::dd_data;
    }
}

void Reader::line_lost() {
    cards_sent_ -= std::min(cards_sent_, delivered_);
    put_ = delivered_ = 0;
    in_data_ = false;
}

bool Reader::busy() const {
    return delivered_ < outgoing_.size() || (!paused_ && (!reading_.empty() || (!waiting_.empty() && !on_keyboard_)));
}

std::string Reader::status() const {
    const std::string name = ml::name_of(stream_);
    if (!active()) {
        return name + " IDLE";
    }
    const std::string source = on_keyboard_ ? "KEYBOARD" : "SENDING";
    return fmt::format("{} {} {}", name, reading_.empty() ? source : reading_.back().file.name, cards_sent_);
}

} // namespace glasshouse::station::system34
