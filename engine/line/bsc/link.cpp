#include "engine/line/bsc/link.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::line::bsc {

using Kind = Frame::Kind;
using Role = Rules::Role;

namespace {
/// Before asking again after WACK, so that a peer that answers at once does not keep both ends spinning.
constexpr Duration pause_after_wack = std::chrono::milliseconds(200);
} // namespace

std::optional<Frame> Link::take_output() {
    std::optional<Frame> frame;
    if (!output_.empty()) {
        frame = output_.front();
        output_.pop_front();
    }
    return frame;
}

std::optional<Link::Event> Link::take_event() {
    if (events_.empty()) {
        return std::nullopt;
    }
    const Event event = events_.front();
    events_.pop_front();
    return event;
}

void Link::put(Frame frame, std::optional<Duration> then_wait) {
    // A peer that floods us with questions gets no more answers than the line can carry.
    if (output_.size() < 3) {
        output_.push_back(std::move(frame));
        ++leaving_;
        ++counts_.transmissions;
    }
    wait_after_ = then_wait;
    deadline_.reset();
}

void Link::transmitted(Time now) {
    if (leaving_ > 0 && --leaving_ == 0 && wait_after_) {
        deadline_ = now + *std::exchange(wait_after_, std::nullopt);
    }
}

void Link::hold_off(Time until) {
    if (deadline_ && state_ != State::deciding && (state_ != State::holding || delaying_)) {
        deadline_ = std::max(*deadline_, until);
    }
}

void Link::answer(Kind kind) {
    last_answer_ = kind;
    state_ = State::receiving;
    put({kind}, rules_.silence);
}

void Link::become(State state, Event event) {
    state_ = state;
    // What an idle link hears over and over needs telling only once.
    if (events_.empty() || events_.back() != event) {
        events_.push_back(event);
    }
    deadline_.reset();
    wait_after_.reset();
    deferred_.reset();
    tries_ = delays_ = 0;
    delaying_ = enquired_ = polling_ = wacked_ = false;
}

void Link::hold(Event event, Time now) {
    become(State::holding, event);
    deadline_ = now + rules_.delay;
}

void Link::try_again(const Frame& frame, Event failure) {
    if (++tries_ >= rules_.tries) {
        become(State::idle, failure);
        return;
    }
    enquired_ = frame.kind == Kind::enq;
    put(frame, rules_.reply_wait);
}

void Link::bid(Bytes address) {
    state_ = State::bidding;
    blocks_ = tries_ = 0;
    last_answer_ = Kind::ack0;
    bid_ = {Kind::enq, std::move(address)};
    if (rules_.role == Role::control) {
        put({Kind::eot}, {});
    }
    if (rules_.role != Role::tributary) {
        put(bid_, rules_.reply_wait);
    }
}

void Link::poll(Bytes address) {
    bid(std::move(address));
    polling_ = true;
}

void Link::send(Frame block) {
    block_ = std::move(block);
    state_ = State::sending;
    tries_ = delays_ = 0;
    if (delaying_) {
        deferred_ = block_;
    } else {
        put(block_, rules_.reply_wait);
    }
}

void Link::end() {
    const bool has_turn = rules_.role != Role::tributary || state_ > State::bidding;
    state_ = State::idle;
    deadline_.reset();
    wait_after_.reset();
    deferred_.reset();
    delaying_ = polling_ = false;
    if (has_turn) {
        put({Kind::eot}, {});
    }
}

void Link::accept() {
    ++blocks_;
    if (std::exchange(delaying_, false)) {
        // After WACK it is the sender's turn, and its ENQ fetches the answer.
        last_answer_ = acknowledgement(blocks_);
        state_ = State::receiving;
    } else {
        answer(acknowledgement(blocks_));
    }
}

void Link::interrupt() {
    const bool senders_turn = delaying_;
    accept();
    last_answer_ = Kind::rvi;
    if (!senders_turn) {
        output_.back().kind = Kind::rvi;
    }
}

void Link::disconnect() {
    reset();
    put({Kind::disconnect}, {});
}

void Link::reset() {
    Link fresh(rules_);
    fresh.counts_ = counts_;
    *this = std::move(fresh);
}

bool Link::addressed(const Frame& frame, Byte character) const {
    return rules_.role == Role::tributary && frame.kind == Kind::enq &&
           (frame.address == Bytes{character} || frame.address == Bytes(2, character));
}

bool Link::is_bid(const Frame& frame) const {
    return addressed(frame, rules_.selection) || (frame.kind == Kind::enq && rules_.role <= Role::secondary);
}

void Link::take_bid() {
    become(State::receiving, Event::called);
    blocks_ = 0;
    answer(Kind::ack0);
}

void Link::received(const Frame& frame, Time now) {
    counts_.data_checks += frame.damaged || frame.kind == Kind::garbage ? 1 : 0;
    if (frame.kind == Kind::disconnect) {
        become(State::idle, Event::disconnected);
    } else if (state_ == State::idle) {
        while_idle(frame);
    } else if (state_ == State::bidding) {
        while_bidding(frame, now);
    } else if (state_ == State::receiving) {
        while_receiving(frame, now);
    } else if (state_ == State::deciding) {
        while_deciding(frame, now);
    } else {
        while_sending(frame, now);
    }
}

void Link::while_idle(const Frame& frame) {
    if (is_bid(frame)) {
        take_bid();
    } else if (addressed(frame, rules_.polling)) {
        become(State::idle, Event::polled);
        put({Kind::eot}, {});
    } else if (frame.kind == Kind::eot && rules_.role != Role::tributary) {
        become(State::idle, Event::ended);
    }
}

void Link::while_bidding(const Frame& frame, Time now) {
    if (rules_.role == Role::tributary) {
        if (addressed(frame, rules_.polling)) {
            hold(Event::granted, now);
        } else if (is_bid(frame)) {
            take_bid();
        }
    } else if (frame.kind == Kind::nak || frame.kind == Kind::wack || frame.kind == Kind::rvi ||
               (frame.kind == Kind::eot && rules_.role == Role::control)) {
        become(State::idle, Event::declined);
    } else if (polling_) {
        if (frame.kind == Kind::enq) {
            take_bid();
        } else if (frame.kind == Kind::block || frame.kind == Kind::ttd) {
            polling_ = false;
            while_receiving(frame, now);
        }
    } else if (frame.kind == Kind::ack0) {
        hold(Event::granted, now);
    } else if (frame.kind == Kind::enq && rules_.role == Role::secondary) {
        take_bid();
    } else if (frame.kind == Kind::enq && deadline_) {
        // Our own bid may have been lost in the collision.
        deadline_ = std::min(*deadline_, now + rules_.reply_wait / 3);
    }
}

void Link::while_sending(const Frame& frame, Time now) {
    const Kind kind = frame.kind;
    if (kind == Kind::eot) {
        become(State::idle, Event::aborted);
    } else if (delaying_ && kind == Kind::nak) {
        delaying_ = false;
        tries_ = 0;
        deadline_ = now + rules_.delay;
        if (auto block = std::exchange(deferred_, std::nullopt)) {
            put(std::move(*block), rules_.reply_wait);
        }
    } else if (state_ == State::holding || delaying_) {
        return;
    } else if (kind == acknowledgement(blocks_ + 1) ||
               (kind == Kind::rvi && (!enquired_ || last_answer_ != Kind::rvi))) {
        ++blocks_;
        last_answer_ = kind;
        hold(kind == Kind::rvi ? Event::interrupted : Event::acknowledged, now);
    } else if (kind == Kind::wack && ++delays_ > rules_.most_delays) {
        become(State::idle, Event::timed_out);
    } else if (kind == Kind::wack) {
        tries_ = 0;
        wacked_ = true;
        deadline_ = now + pause_after_wack;
    } else if (kind == Kind::nak || (enquired_ && (kind == acknowledgement(blocks_) || kind == Kind::rvi)) ||
               (blocks_ == 0 && addressed(frame, rules_.polling))) {
        // The last answer again, in reply to ENQ, says that the block never came. Straight after the block it is only
        // a late copy, and sending again then could deliver the block twice.
        ++counts_.data_checks;
        try_again(block_, Event::rejected);
    }
}

void Link::while_receiving(const Frame& frame, Time now) {
    if (frame.kind == Kind::eot) {
        become(State::idle, Event::ended);
    } else if (frame.kind == Kind::enq) {
        answer(last_answer_);
    } else if (frame.kind == Kind::ttd && ++delays_ > rules_.most_delays) {
        become(State::idle, Event::timed_out);
    } else if (frame.kind == Kind::ttd || (frame.kind == Kind::block && frame.damaged)) {
        answer(Kind::nak);
    } else if (frame.kind == Kind::block) {
        block_ = frame;
        become(State::deciding, Event::block);
        deadline_ = rules_.sends_wack ? std::optional(now + rules_.delay) : std::nullopt;
    }
    // Garbage gets no answer: were it a damaged ENQ, NAK would fetch a block that we have already.
}

void Link::while_deciding(const Frame& frame, Time now) {
    if (frame.kind == Kind::eot) {
        become(State::idle, Event::ended);
    } else if (frame.kind == Kind::enq && rules_.sends_wack) {
        delaying_ = false;
        wait_after_.reset();
        deadline_ = now + rules_.delay / 2;
    }
}

void Link::advance(Time now) {
    if (!deadline_ || now < *deadline_) {
        return;
    }
    deadline_.reset();
    if (state_ == State::deciding && !delaying_) {
        delaying_ = true;
        put({Kind::wack}, rules_.silence);
    } else if (state_ == State::holding && !delaying_) {
        delaying_ = true;
        put({Kind::ttd}, rules_.reply_wait);
    } else if (std::exchange(wacked_, false) && state_ == State::sending) {
        enquired_ = true;
        put({Kind::enq}, rules_.reply_wait);
    } else if (state_ == State::receiving || state_ == State::deciding) {
        ++counts_.time_outs;
        become(State::idle, Event::timed_out);
    } else {
        ++counts_.time_outs;
        const Frame again = delaying_ ? Frame{Kind::ttd} : Frame{Kind::enq};
        try_again(state_ == State::bidding ? bid_ : again, Event::timed_out);
        enquired_ = enquired_ && state_ == State::sending;
    }
}

} // namespace glasshouse::line::bsc
