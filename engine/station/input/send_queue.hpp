#pragma once

#include "engine/line/bsc/frame.hpp"

#include <deque>
#include <functional>
#include <string>
#include <utility>

namespace glasshouse::station {

/// The line buffers: what has been read for the central system, until it has been acknowledged.
class SendQueue {
public:
    struct Item {
        enum class Kind {
            card,
            heading,
            whole,  ///< the cards before it are complete, so their last block ends with ETX
            turn,   ///< EOT
            action, ///< done when all before it has gone
        };

        Kind kind;
        std::string text{};
        std::optional<std::string> job{}; ///< the name, on a JOB card
        std::function<void()> action{};
    };
    using Kind = Item::Kind;

    void add(Item item) { items_.push_back(std::move(item)); }
    void then(std::function<void()> action) { add({.kind = Kind::action, .action = std::move(action)}); }
    /// Between transmissions: heading D, a pause until `resume`, and heading R go before all else.
    void pause_in_slow_mode();
    void resume();

    bool empty() const { return items_.empty(); }
    /// Both buffers are, and one more card shows whether the second is the last.
    bool full() const { return items_.size() > 2 * cards_in_block; }

    /// Does the actions that are due. True if an EOT is due, which it takes as sent.
    bool take_turn();
    bool has_block() const;
    /// It stays in the queue until it is acknowledged.
    line::bsc::Frame next_block();
    void acknowledged();
    /// The central system has spoken since our last EOT, so it has any job that we had finished.
    void heard();
    bool job_in_doubt() const { return open_job_ && !unfinished_; }
    /// Empties it, and names the jobs that the central system may not have whole.
    std::vector<std::string> abandon();
    std::optional<std::string> take_open_job() { return std::exchange(open_job_, std::nullopt); }

private:
    static constexpr std::size_t cards_in_block = 5;

    std::size_t leading_cards() const;

    std::deque<Item> items_;
    std::optional<std::string> open_job_;
    std::size_t in_block_ = 0;
    bool block_is_last_ = false;
    bool unfinished_ = false; ///< the last block of a job's cards ended with ETB
    bool pause_wanted_ = false;
    bool paused_ = false;
};

} // namespace glasshouse::station
