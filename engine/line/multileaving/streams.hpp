#pragma once

#include "engine/line/multileaving/block.hpp"

#include <deque>
#include <map>
#include <optional>
#include <set>

namespace glasshouse::line::multileaving {

enum class Role { station, host };

struct Event {
    enum class Kind {
        connected,   ///< SOH ENQ has come, or has been answered; all before it is forgotten
        general,     ///< `record` is a sign-on or a sign-off
        requested,   ///< the other end asks to send on `record.rcb`: call `permit` when it may
        record,      ///< on a console, or on a stream that was permitted
        end_of_file, ///< on `record.rcb`, which is closed again
        delivered,   ///< `record`, one of ours, has been acknowledged
        noted,       ///< `text` says what was refused or altered; the line goes on
        failed       ///< `text` says why the line must begin again
    };

    Kind kind;
    Record record{};
    std::string text{};
};

/// The streams of one MULTI-LEAVING line, both ways: requests, permissions, queues and flow control.
class Streams {
public:
    explicit Streams(Role role) : role_(role) {}

    // The user's side.

    /// Whether a reader, printer or punch of ours has permission, and its file has not been ended.
    bool is_open(Rcb stream) const { return state_of(stream) == State::open; }
    /// Whether it has no file under way at all.
    bool is_closed(Rcb stream) const { return state_of(stream) == State::closed; }
    /// Asks for permission, if it is closed.
    void request(Rcb stream);
    /// Whether it is open, or a console, and could do with more records.
    bool wants(Rcb stream) const;
    /// An empty record ends the file. A general record goes once all that can go before it has gone.
    void put(Record record);
    /// Whether all that was put has been acknowledged.
    bool drained() const;

    void permit(Rcb stream);
    /// Holds up one of the other end's streams, or lets it go on.
    void set_flowing(Rcb stream, bool flowing) { set_fcs(fcs::bit_of(stream), flowing); }
    void set_wait_a_bit(bool waiting) { set_fcs(fcs::wait_a_bit, waiting); }

    // The link's side.

    std::uint16_t own_fcs() const { return own_fcs_; }
    void heard_fcs(std::uint16_t value) { their_fcs_ = value; }
    void lift_wait_a_bit() { their_fcs_ &= static_cast<std::uint16_t>(~fcs::wait_a_bit); }
    /// As many of one stream's records as fit in `room` bytes, or one control record. The streams take turns.
    std::vector<Record> take_records(std::size_t room, bool compress);
    void delivered(const std::vector<Record>& records, std::deque<Event>& events);
    /// Takes all of a block's records, or throws Malformed and takes none.
    void receive(const std::vector<Record>& records, std::deque<Event>& events);

private:
    enum class State { closed, requested, open, ending };
    struct Outgoing {
        State state = State::closed;
        std::deque<Record> queue{};
    };
    struct Incoming {
        std::set<Rcb> open{};
        std::map<Rcb, Bytes> begun{}; ///< records that go on in the next block
    };

    State state_of(Rcb stream) const;
    void set_fcs(std::uint16_t bit, bool on);
    bool receives(Rcb stream) const;
    std::optional<Event> take_data(Record record, Incoming& incoming) const;
    std::optional<Event> take_control(const Record& record) const;

    Role role_;
    std::map<Rcb, Outgoing> outgoing_;
    std::deque<Record> controls_;
    std::optional<Record> general_;
    Incoming incoming_;
    Rcb last_served_{};
    std::size_t unacknowledged_ = 0;
    std::uint16_t own_fcs_ = fcs::normal;
    std::uint16_t their_fcs_ = fcs::normal;
};

} // namespace glasshouse::line::multileaving
