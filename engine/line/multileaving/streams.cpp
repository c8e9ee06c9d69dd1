#include "engine/line/multileaving/streams.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::line::multileaving {

namespace {

/// Enough short records to fill a block.
constexpr std::size_t records_wanted = 64;
constexpr std::size_t card_columns = 80;
constexpr std::size_t longest_line = 255;

bool is_console(Rcb stream) {
    return kind_of(stream) == Rcb::message || kind_of(stream) == Rcb::command;
}

} // namespace

Streams::State Streams::state_of(Rcb stream) const {
    const auto found = outgoing_.find(stream);
    return found == outgoing_.end() ? State::closed : found->second.state;
}

void Streams::request(Rcb stream) {
    if (is_closed(stream)) {
        outgoing_[stream].state = State::requested;
        controls_.push_back({Rcb::request, static_cast<Byte>(stream)});
    }
}

bool Streams::wants(Rcb stream) const {
    const auto found = outgoing_.find(stream);
    return (is_console(stream) || is_open(stream)) &&
           (found == outgoing_.end() || found->second.queue.size() < records_wanted);
}

void Streams::put(Record record) {
    ++unacknowledged_;
    if (record.rcb == Rcb::general) {
        general_ = std::move(record);
        return;
    }
    Outgoing& stream = outgoing_[record.rcb];
    stream.state = record.data.empty() ? State::ending : stream.state;
    stream.queue.push_back(std::move(record));
}

bool Streams::drained() const {
    return unacknowledged_ == 0;
}

void Streams::permit(Rcb stream) {
    incoming_.open.insert(stream);
    // A request that is repeated while the other end holds us up needs only the one answer.
    if (const Record permission{Rcb::permission, static_cast<Byte>(stream)};
        std::ranges::count(controls_, permission) == 0) {
        controls_.push_back(permission);
    }
}

void Streams::set_fcs(std::uint16_t bit, bool on) {
    own_fcs_ = static_cast<std::uint16_t>(on ? own_fcs_ | bit : own_fcs_ & ~bit);
}

std::vector<Record> Streams::take_records(std::size_t room, bool compress) {
    std::vector<Record> records;
    if ((their_fcs_ & fcs::wait_a_bit) != 0) {
        return records;
    }
    if (!controls_.empty()) {
        records.push_back(controls_.front());
        controls_.pop_front();
        return records;
    }
    const auto ready = [this](const auto& each) {
        return !each.second.queue.empty() && (their_fcs_ & fcs::bit_of(each.first)) != 0;
    };
    auto next = std::find_if(outgoing_.upper_bound(last_served_), outgoing_.end(), ready);
    next = next != outgoing_.end() ? next : std::ranges::find_if(outgoing_, ready);
    if (next == outgoing_.end()) {
        if (general_) {
            records.push_back(*std::exchange(general_, std::nullopt));
        }
        return records;
    }
    last_served_ = next->first;
    // Other programs look for an end of file only at the start of a block, and for a console record likewise.
    for (std::deque<Record>& queue = next->second.queue; !queue.empty(); queue.pop_front()) {
        const std::size_t size = encode(queue.front(), compress).size();
        if (!records.empty() && (size > room || queue.front().data.empty() || last_served_ == Rcb::command)) {
            break;
        }
        room -= std::min(room, size);
        records.push_back(std::move(queue.front()));
    }
    return records;
}

void Streams::delivered(const std::vector<Record>& records, std::deque<Event>& events) {
    for (const Record& record : records) {
        const bool control = kind_of(record.rcb) == Rcb::request;
        if (!control && record.data.empty()) {
            outgoing_[record.rcb].state = State::closed;
        }
        if (!control || record.rcb == Rcb::general) {
            --unacknowledged_;
            events.push_back({Event::Kind::delivered, record});
        }
    }
}

bool Streams::receives(Rcb stream) const {
    if (role_ == Role::station) {
        return stream == Rcb::message || stream == Rcb::printer || stream == Rcb::punch;
    }
    return stream == Rcb::command || (kind_of(stream) == Rcb::reader && number_of(stream) - 1 < most_readers);
}

std::optional<Event> Streams::take_data(Record record, Incoming& incoming) const {
    const Rcb stream = record.rcb;
    if (!receives(stream) || (!is_console(stream) && !incoming.open.contains(stream))) {
        throw Malformed(fmt::format("{} IS NOT OPEN", name_of(stream)));
    }
    Bytes& whole = incoming.begun[stream];
    append(whole, record.data);
    const bool card = kind_of(stream) == Rcb::reader || kind_of(stream) == Rcb::punch;
    const std::size_t longest = card ? card_columns : longest_line;
    if (whole.size() > longest) {
        if (std::ranges::any_of(ByteView(whole).subspan(longest), [](Byte each) { return each != ebcdic::blank; })) {
            throw Malformed(fmt::format("A RECORD ON {} IS LONGER THAN {}", name_of(stream), longest));
        }
        whole.resize(longest);
    }
    if (record.continued) {
        return std::nullopt;
    }
    record.data = std::exchange(whole, {});
    // Some hosts move the paper with a record that has no text.
    if (record.data.empty() && !is_console(stream) && (stream != Rcb::printer || (record.srcb & 0x7FU) == 0)) {
        incoming.open.erase(stream);
        return Event{Event::Kind::end_of_file, record};
    }
    return Event{Event::Kind::record, std::move(record)};
}

std::optional<Event> Streams::take_control(const Record& record) const {
    const auto stream = static_cast<Rcb>(record.srcb);
    if (record.rcb == Rcb::general) {
        return Event{Event::Kind::general, record};
    }
    if (record.rcb == Rcb::request && receives(stream) && !is_console(stream)) {
        return Event{Event::Kind::requested, {stream}};
    }
    if (record.rcb == Rcb::request) {
        return Event{.kind = Event::Kind::noted, .text = fmt::format("{} IS NOT PERMITTED", name_of(stream))};
    }
    if (record.rcb != Rcb::permission && record.rcb != Rcb::wrong_count) {
        throw Malformed(fmt::format("{} IS NOT SUPPORTED", name_of(record.rcb)));
    }
    return std::nullopt;
}

void Streams::receive(const std::vector<Record>& records, std::deque<Event>& events) {
    Incoming incoming = incoming_;
    std::vector<Event> taken;
    for (const Record& record : records) {
        if (auto event = kind_of(record.rcb) == Rcb::request ? take_control(record) : take_data(record, incoming)) {
            taken.push_back(std::move(*event));
        }
    }
    incoming_ = std::move(incoming);
    std::ranges::move(taken, std::back_inserter(events));
    for (const Record& record : records) {
        if (const auto stream = static_cast<Rcb>(record.srcb);
            record.rcb == Rcb::permission && state_of(stream) == State::requested) {
            outgoing_[stream].state = State::open;
        }
    }
}

} // namespace glasshouse::line::multileaving
