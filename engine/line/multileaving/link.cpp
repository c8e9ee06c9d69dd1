#include "engine/line/multileaving/link.hpp"

#include "engine/core/ebcdic.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::line::multileaving {

using bsc::Frame;
using Counting = Block::Counting;

namespace {

constexpr std::size_t blocks_remembered = 6;
/// Fewer than would bring a wrong count round to the right one.
constexpr unsigned most_wrong_counts = 8;

bool is_call(const Frame& frame) {
    return frame.kind == Frame::Kind::ttd && frame.heading && frame.heading->empty() && frame.parts.empty();
}

/// Returns whether there were any.
bool blank_out_line_controls(Bytes& data) {
    using namespace bsc::code;
    constexpr std::array controls{soh, stx, etx, dle, itb, etb, enq, syn, eot, nak};
    const Bytes before = data;
    std::ranges::replace_if(
        data, [&](Byte each) { return std::ranges::count(controls, each) > 0; }, ebcdic::blank);
    return data != before;
}

} // namespace

std::optional<Event> Link::take_event() {
    if (events_.empty()) {
        return std::nullopt;
    }
    Event event = std::move(events_.front());
    events_.pop_front();
    return event;
}

void Link::reset() {
    Link fresh(rules_);
    fresh.statistics_ = statistics_;
    *this = std::move(fresh);
}

void Link::call() {
    reset();
    state_ = State::calling;
    due_ = Due::call;
}

void Link::connect(Due first) {
    std::deque<Event> untaken = std::move(events_);
    reset();
    events_ = std::move(untaken);
    events_.push_back({Event::Kind::connected});
    state_ = State::our_turn;
    due_ = first;
}

void Link::take_turn(Due due, Time now) {
    state_ = State::our_turn;
    due_ = due;
    deadline_ = due == Due::pause ? std::optional(now + rules_.idle_pause) : std::nullopt;
}

bool Link::count_fault(std::string_view cause) {
    if (++faults_ < rules_.tries) {
        return true;
    }
    state_ = State::idle;
    due_ = Due::nothing;
    deadline_.reset();
    events_.push_back({.kind = Event::Kind::failed, .text = std::string(cause)});
    return false;
}

void Link::received(const Frame& frame, Time now) {
    if (rules_.role == Role::host && is_call(frame)) {
        connect(Due::acknowledgement);
    } else if (state_ == State::calling && frame.kind == Frame::Kind::ack0) {
        connect(Due::answer);
    } else if (!connected()) {
        return;
    } else if (frame.kind == Frame::Kind::ack0) {
        take_acknowledgement(now);
    } else if (frame.kind == Frame::Kind::block) {
        take_frame_with_block(frame, now);
    } else if (frame.kind == Frame::Kind::nak) {
        ++statistics_.naks_received;
        if (count_fault("A BLOCK WAS REFUSED TOO OFTEN")) {
            take_turn(Due::answer, now);
        }
    } else if (frame.kind == Frame::Kind::disconnect) {
        faults_ = rules_.tries;
        count_fault("THE OTHER END HAS DISCONNECTED");
    } else if (frame.kind == Frame::Kind::garbage) {
        // It may be a piece of a block that is still coming, so it is left to the station's time-out.
        ++statistics_.invalid_responses;
    } else {
        ++statistics_.invalid_responses;
        if (count_fault("THE OTHER END DOES NOT SPEAK MULTI-LEAVING")) {
            take_turn(Due::nak, now);
        }
    }
}

void Link::take_acknowledgement(Time now) {
    streams_.lift_wait_a_bit();
    if (sent_nak_ && unanswered_) {
        take_turn(Due::answer, now);
        return;
    }
    faults_ = 0;
    acknowledged();
    take_turn(Due::pause, now);
}

void Link::take_frame_with_block(const Frame& frame, Time now) {
    if (frame.damaged) {
        ++statistics_.data_checks;
        if (count_fault("TOO MANY BLOCKS WERE DAMAGED")) {
            take_turn(Due::nak, now);
        }
        return;
    }
    if (rules_.role == Role::host && !last_received_) {
        rules_.transparent = frame.transparent;
    }
    try {
        take_block(decode(frame.text()), now);
    } catch (const Malformed& fault) {
        ++statistics_.invalid_responses;
        if (faults_ == 0) {
            events_.push_back({.kind = Event::Kind::noted, .text = fmt::format("BLOCK REFUSED, {}", fault.what())});
        }
        if (count_fault(fault.what())) {
            take_turn(Due::nak, now);
        }
    }
}

bool Link::is_duplicate(const Block& block) const {
    if (!last_received_ || block.counting != last_received_->counting) {
        return false;
    }
    // A block that bypasses the count can be told from its repeat only by what we last said.
    return block.counting == Counting::normal
               ? block.count == last_received_->count
               : block == last_received_ && (sent_nak_ || block.counting == Counting::reset);
}

void Link::take_block(const Block& block, Time now) {
    if (is_duplicate(block)) {
        // The other end has not seen our answer to it, so it cannot have seen a block of ours either.
        take_turn(Due::answer, now);
        return;
    }
    if (block.counting == Counting::normal && block.count != expected_count_) {
        ++statistics_.lost_data;
        const std::string cause = fmt::format("BLOCK COUNT {} CAME WHERE {} WAS DUE", block.count, expected_count_);
        if (faults_ == 0) {
            events_.push_back({.kind = Event::Kind::noted, .text = cause});
        }
        faults_ = faults_ + 1 >= most_wrong_counts ? rules_.tries : faults_;
        if (count_fault(cause)) {
            acknowledged();
            wrong_count_to_report_ = true;
            take_turn(Due::answer, now);
        }
        return;
    }
    std::deque<Event> taken;
    streams_.receive(block.records, taken);
    streams_.heard_fcs(block.fcs);
    faults_ = 0;
    ++statistics_.blocks_received;
    acknowledged();
    std::ranges::move(taken, std::back_inserter(events_));
    if (block.counting != Counting::bypass) {
        expected_count_ = (block.count + (block.counting == Counting::normal ? 1 : 0)) % Block::counts;
    }
    last_received_ = block;
    take_turn(block.records.empty() ? Due::pause : Due::answer, now);
    for (const Record& record : block.records) {
        if (record.rcb == Rcb::wrong_count) {
            go_back_to(record.srcb & 0x0FU);
        }
    }
}

void Link::acknowledged() {
    const std::optional<Block> block = std::exchange(unanswered_, std::nullopt);
    if (!block || unanswered_is_old_) {
        return;
    }
    streams_.delivered(block->records, events_);
    recent_.push_back(*block);
    if (recent_.size() > blocks_remembered) {
        recent_.pop_front();
    }
}

void Link::go_back_to(unsigned count) {
    ++statistics_.lost_data;
    const auto wanted = std::ranges::find_if(
        recent_, [count](const Block& each) { return each.counting == Counting::normal && each.count == count; });
    again_.assign(wanted, recent_.end());
    if (again_.empty() && count != next_count_) {
        faults_ = rules_.tries;
        count_fault(fmt::format("THE OTHER END HAS LOST BLOCK {}", count));
    }
}

std::optional<Block> Link::next_block() {
    unanswered_is_old_ = !again_.empty();
    if (unanswered_is_old_) {
        const Block block = again_.front();
        again_.pop_front();
        return block;
    }
    Block block{Counting::normal, next_count_, streams_.own_fcs()};
    if (std::exchange(wrong_count_to_report_, false)) {
        block.records = {{Rcb::wrong_count, static_cast<Byte>(srcb::plain | expected_count_)}};
    } else {
        block.records = streams_.take_records(rules_.block_size - Block::overhead, rules_.compress);
    }
    // ACK0 would lift a wait-a-bit, so each turn needs a block while one is in force.
    const bool still_waiting = (block.fcs & fcs::wait_a_bit) != 0 && due_ != Due::pause;
    if (block.records.empty() && block.fcs == fcs_sent_ && !still_waiting) {
        return std::nullopt;
    }
    if (!block.records.empty() && block.records[0].rcb == Rcb::general && block.records[0].srcb == srcb::sign_on) {
        block.counting = Counting::reset;
    } else {
        next_count_ = (next_count_ + 1) % Block::counts;
    }
    fcs_sent_ = block.fcs;
    ++statistics_.blocks_sent;
    return block;
}

Frame Link::frame_of(Block block) {
    if (rules_.transparent) {
        return Frame::transparent_text(encode(block, rules_.compress), false);
    }
    for (Record& record : block.records) {
        if (blank_out_line_controls(record.data)) {
            events_.push_back({.kind = Event::Kind::noted,
                               .text = fmt::format("LINE CONTROL CODES ON {} WENT AS BLANKS, FOR WANT OF TRANSPARENCY",
                                                   name_of(record.rcb))});
        }
    }
    return {.heading = Bytes{}, .parts = {encode(block, rules_.compress)}};
}

std::optional<Frame> Link::take_output() {
    if (due_ == Due::nothing) {
        return std::nullopt;
    }
    Frame frame{Frame::Kind::ack0};
    if (due_ == Due::call) {
        frame = {.kind = Frame::Kind::ttd, .heading = Bytes{}};
    } else if (due_ == Due::nak) {
        frame = {Frame::Kind::nak};
    } else if (due_ != Due::acknowledgement) {
        unanswered_ = unanswered_ ? unanswered_ : next_block();
        if (unanswered_) {
            frame = frame_of(*unanswered_);
        } else if (due_ == Due::pause) {
            return std::nullopt;
        }
    }
    sent_nak_ = std::exchange(due_, Due::nothing) == Due::nak;
    state_ = state_ == State::calling ? state_ : State::their_turn;
    deadline_.reset();
    ++statistics_.transmissions;
    return frame;
}

void Link::transmitted(Time now) {
    if (state_ != State::idle && due_ == Due::nothing) {
        deadline_ = now + (rules_.role == Role::host ? rules_.silence : rules_.reply_wait);
    }
}

void Link::hold_off(Time until) {
    if (deadline_ && due_ == Due::nothing) {
        deadline_ = std::max(*deadline_, until);
    }
}

void Link::advance(Time now) {
    if (!deadline_ || now < *deadline_) {
        return;
    }
    deadline_.reset();
    if (due_ == Due::pause) {
        due_ = Due::answer;
        return;
    }
    ++statistics_.time_outs;
    faults_ = rules_.role == Role::host ? rules_.tries : faults_;
    if (count_fault("TIME-OUT")) {
        due_ = state_ == State::calling ? Due::call : Due::nak;
    }
}

} // namespace glasshouse::line::multileaving
