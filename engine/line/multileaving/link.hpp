#pragma once

#include "engine/line/bsc/procedure.hpp"
#include "engine/line/multileaving/streams.hpp"

namespace glasshouse::line::multileaving {

struct Rules {
    Role role = Role::station;
    /// The longest that we send, from its first character on the line to its last.
    std::size_t block_size = 400;
    /// A host answers in the form in which the station signs on.
    bool transparent = true;
    bool compress = true;
    /// So many faults in a row end the line.
    unsigned tries = 8;
    /// A station asks again after this. A host never speaks out of turn, and gives up after `silence`.
    Duration reply_wait = std::chrono::seconds(3);
    Duration silence = std::chrono::seconds(28);
    /// Before answering nothing with nothing.
    Duration idle_pause = std::chrono::seconds(2);
};

/// The MULTI-LEAVING line procedure, for either end: turns, block counts and recovery. Act on all its events, and feed
/// its streams, before `take_output`, which acknowledges what has come and makes up the next block.
class Link final : public bsc::Procedure {
public:
    struct Statistics {
        unsigned blocks_sent = 0;
        unsigned blocks_received = 0;
        unsigned naks_received = 0;
        unsigned lost_data = 0; ///< blocks with the wrong count
        unsigned invalid_responses = 0;
        unsigned time_outs = 0;
        unsigned data_checks = 0;
        unsigned transmissions = 0;
    };

    explicit Link(const Rules& rules) : rules_(rules), streams_(rules.role) {}

    std::optional<bsc::Frame> take_output() override;
    void transmitted(Time now) override;
    void received(const bsc::Frame& frame, Time now) override;
    void hold_off(Time until) override;
    std::optional<Time> deadline() const override { return deadline_; }
    void advance(Time now) override;
    void reset() override;

    /// A station begins so.
    void call();
    bool connected() const { return state_ > State::calling; }
    std::optional<Event> take_event();
    Streams& streams() { return streams_; }
    const Streams& streams() const { return streams_; }
    void set_block_size(std::size_t size) { rules_.block_size = size; }
    const Statistics& statistics() const { return statistics_; }

private:
    enum class State { idle, calling, our_turn, their_turn };
    /// An `answer` is our unanswered block again, or else the next one, or else ACK0. A `pause` puts off only ACK0.
    enum class Due { nothing, call, acknowledgement, nak, answer, pause };

    void connect(Due first);
    void take_turn(Due due, Time now);
    /// False if it was one too many.
    bool count_fault(std::string_view cause);
    void take_acknowledgement(Time now);
    void take_frame_with_block(const bsc::Frame& frame, Time now);
    void take_block(const Block& block, Time now);
    bool is_duplicate(const Block& block) const;
    void acknowledged();
    void go_back_to(unsigned count);
    std::optional<Block> next_block();
    bsc::Frame frame_of(Block block);

    Rules rules_;
    Streams streams_;
    State state_ = State::idle;
    Due due_ = Due::nothing;
    std::optional<Time> deadline_;
    std::deque<Event> events_;
    Statistics statistics_;
    unsigned faults_ = 0;

    unsigned next_count_ = 0;
    std::optional<Block> unanswered_;
    /// The last few, and those of them that the other end has asked for again.
    std::deque<Block> recent_;
    std::deque<Block> again_;
    bool unanswered_is_old_ = false;
    std::uint16_t fcs_sent_ = fcs::normal;
    /// After our NAK, an ACK0 may be the repeat of an old one.
    bool sent_nak_ = false;

    unsigned expected_count_ = 0;
    std::optional<Block> last_received_;
    bool wrong_count_to_report_ = false;
};

} // namespace glasshouse::line::multileaving
