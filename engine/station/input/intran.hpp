#pragma once

#include "engine/station/drivers/drivers.hpp"
#include "engine/station/input/send_queue.hpp"
#include "engine/station/input/statements.hpp"

namespace glasshouse::station {

/// INTRAN: reads cards, disk and keyboard, checks the statements, and fills the line buffers.
class Intran {
public:
    /// `disk_error` has J52 put to the operator, whose reply must be followed by `resume`.
    Intran(Drivers& drivers, const Rjcon& rjcon, std::function<void()> disk_error)
        : drivers_(drivers), rjcon_(rjcon), disk_error_(std::move(disk_error)) {}

    SendQueue& queue() { return queue_; }
    /// A card that somebody else has read, to be taken before those in the hopper.
    void keep(const CardRead& card) { unread_.push_back(card); }
    /// While `punch_waits` for a shared hopper, the rest of the deck is read out of its way.
    void advance(bool punch_waits);

    // The operator's requests.
    void start_reader();
    void start_keyboard() { keyboard_wanted_ = !at_.rjend; }
    void look_for_rjstart() { at_.untended = false; }
    void resume();

    /// Drops all that has been read, says which jobs that cuts off, and stops the reader.
    void abandon(bool still_signed_on);

    bool signed_on() const { return at_.phase >= Phase::starting; }
    bool all_sent() const { return signed_on() && !reading() && !at_.job_open && !at_.keyboard && queue_.empty(); }
    bool reading() const { return signed_on() && ((at_.reader_on && !at_.ran_out) || at_.disk); }
    /// The reader was stopped in the middle of a deck, whose rest may be in the hopper.
    bool take_broken_deck() { return std::exchange(broken_deck_, false); }

private:
    enum class Phase { awaiting_rjstart, offering_rjstart, starting, running };

    struct Position {
        Phase phase = Phase::awaiting_rjstart;
        std::optional<DataSource> disk{};
        bool reader_on = true;
        bool waiting = false;   ///< for the disk, the operator or the line
        bool not_ready = false; ///< so the reader is tried only at time-outs
        bool tried = false;
        bool untended = false; ///< the hopper still holds the deck that had no good RJSTART
        bool ran_out = false;
        bool keyboard = false;
        bool slow = false; ///< heading D is in force for the card reader's sake
        bool job_open = false;
        bool after_jed = false;
        bool in_data = false;
        bool sent_cards = false; ///< since the last EOT
        bool rjend = false;
    };

    bool step();
    void read_card();
    void card_failed();
    void deck_ran_out();
    void take_first_card(const CardRead& read);
    void take_card(const CardRead& read);
    void read_disk();
    void take_disk_record();
    /// False if the card must wait until the keyboard has had its turn.
    bool check(const std::string& card);
    void direct_input(const std::string& card);
    void send(const std::string& card, Statement statement);
    void leave_slow_mode();
    void end_entry();
    void end_input();
    void cut_off(bool disk_error);
    void reader_error();
    void remind_central();
    void begin_keyboard();
    void prompt();
    void take_command(const std::string& line);
    void tell_cut_off(const std::string& job);
    void tell_cut_off(const CardRead& read);

    Drivers& drivers_;
    const Rjcon& rjcon_;
    std::function<void()> disk_error_;
    SendQueue queue_;
    Position at_;
    std::deque<CardRead> unread_;
    std::string disk_records_;
    Time slow_since_{};
    /// Counts the abandonments, so that what was asked for before one is known for stale.
    unsigned era_ = 0;
    bool keyboard_wanted_ = false;
    bool punch_waits_ = false;
    bool broken_deck_ = false;
};

} // namespace glasshouse::station
