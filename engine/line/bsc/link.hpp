#pragma once

#include "engine/line/bsc/procedure.hpp"

#include <deque>

namespace glasshouse::line::bsc {

struct Rules {
    enum class Role {
        primary,   ///< point to point; it wins when both ends bid at once
        secondary, ///< point to point
        control,   ///< multipoint: it polls and selects
        tributary, ///< multipoint
    };

    Role role = Role::secondary;
    /// For a bid or a block, in all.
    unsigned tries = 8;
    Duration reply_wait = std::chrono::seconds(3);
    /// After this, a sender with nothing ready sends TTD, and a receiver that is still busy WACK.
    Duration delay = std::chrono::seconds(2);
    /// Without it a busy receiver stays silent, and the sender's tries run out.
    bool sends_wack = true;
    /// A receiver gives up after this long with nothing from the sender. It must outlast the sender's tries.
    Duration silence = std::chrono::seconds(28);
    /// So many WACKs for one block, or TTDs in a row, end the transmission as a failure.
    unsigned most_delays = 900;
    /// A tributary's own characters; each may come once or twice.
    Byte polling = 0;
    Byte selection = 0;
};

/// The BSC line procedure, for either end. After any call, act on `take_event`.
class Link final : public Procedure {
public:
    enum class State {
        idle,
        bidding,   ///< or polling, selecting, or waiting to be polled
        holding,   ///< the line is ours: call `send` or `end`
        sending,   ///< a block has not been answered yet
        receiving, ///< the line is theirs
        deciding,  ///< `block()` has come: call `accept`, `interrupt` or `refuse`
    };

    enum class Event {
        granted,      ///< now holding
        declined,     ///< a bid was answered NAK, or a poll or selection EOT; now idle
        acknowledged, ///< now holding
        interrupted,  ///< acknowledged by RVI: the other end wants the line; now holding
        aborted,      ///< answered EOT, so any block that was out is not delivered; now idle
        called,       ///< their bid or selection has been accepted, and any bid of ours is dropped; now receiving
        block,        ///< now deciding
        ended,        ///< EOT has come, perhaps with nothing before it; now idle
        polled,       ///< a tributary that had not bid has answered a poll with EOT
        disconnected, ///< DLE EOT has come; now idle
        timed_out,    ///< the other end has fallen silent, or has delayed too long; now idle
        rejected,     ///< the tries have run out on NAKs or wrong answers; now idle
    };

    explicit Link(const Rules& rules) : rules_(rules) {}

    std::optional<Frame> take_output() override;
    void transmitted(Time now) override;
    void received(const Frame& frame, Time now) override;
    void hold_off(Time until) override;
    std::optional<Time> deadline() const override { return deadline_; }
    void advance(Time now) override;
    void reset() override;

    // The user's side. Each call needs the state that is named above, and `bid` and `poll` need idle.

    State state() const { return state_; }
    std::optional<Event> take_event();
    const Frame& block() const { return block_; }
    const Counts& counts() const { return counts_; }

    /// A control station gives the selection address. A tributary waits to be polled.
    void bid(Bytes address = {});
    /// `block` or `declined` follows; or `called`, if the first block was lost.
    void poll(Bytes address);
    void send(Frame block);
    /// Sends EOT, also when idle. A tributary that is still waiting for its poll only withdraws.
    void end();
    void accept();
    /// Accepts the block, and asks for the line. Two blocks running must not be answered so.
    void interrupt();
    /// Answers EOT in place of an acknowledgement; now idle.
    void refuse() { end(); }
    /// Sends DLE EOT, in any state.
    void disconnect();

private:
    void put(Frame frame, std::optional<Duration> then_wait);
    void answer(Frame::Kind kind);
    void become(State state, Event event);
    void hold(Event event, Time now);
    void try_again(const Frame& frame, Event failure);
    static Frame::Kind acknowledgement(unsigned block) {
        return block % 2 == 0 ? Frame::Kind::ack0 : Frame::Kind::ack1;
    }
    bool addressed(const Frame& frame, Byte character) const;
    bool is_bid(const Frame& frame) const;
    void take_bid();

    void while_idle(const Frame& frame);
    void while_bidding(const Frame& frame, Time now);
    void while_sending(const Frame& frame, Time now);
    void while_receiving(const Frame& frame, Time now);
    void while_deciding(const Frame& frame, Time now);

    Rules rules_;
    State state_ = State::idle;
    std::deque<Frame> output_;
    std::deque<Event> events_;
    std::size_t leaving_ = 0; ///< frames that have been put and have not yet left
    std::optional<Duration> wait_after_;
    std::optional<Time> deadline_;
    Frame bid_;
    Frame block_;
    Frame::Kind last_answer_ = Frame::Kind::ack0; ///< ours when receiving, theirs when sending
    unsigned blocks_ = 0;                         ///< acknowledged in this transmission
    unsigned tries_ = 0;
    unsigned delays_ = 0;
    bool polling_ = false;
    bool enquired_ = false; ///< the last thing that we sent for this block was ENQ
    /// TTD or WACK has been sent, and the other end's reply has not come; the user's next frame must wait for it.
    bool delaying_ = false;
    std::optional<Frame> deferred_;
    bool wacked_ = false; ///< the deadline is only a pause before ENQ
    Counts counts_;
};

} // namespace glasshouse::line::bsc
