#pragma once

#include "engine/station/input/intran.hpp"
#include "engine/station/output/user_exit.hpp"

namespace glasshouse::station {

/// REVOUT: takes the central system's output, a block at a time, to the device that its heading names.
class Revout {
public:
    Revout(Drivers& drivers, const Rjcon& rjcon, Intran& input, UserExit* exit)
        : drivers_(drivers), rjcon_(rjcon), input_(input), exit_(exit) {}

    /// These two need it to be idle.
    void begin(const Heading& heading);
    void take(ByteView block);
    void end_transmission() { end_due_ = true; }

    const Heading& heading() const { return heading_; }
    bool idle() const;
    /// The device has been found ready for the last block, and is at work on it.
    bool flowing() const;
    bool punch_waits() const { return !cards_.empty() && drivers_.cards.shares_hopper(); }
    /// Why the user exit could not take the last block.
    std::optional<Message> take_failure() { return std::exchange(failure_, std::nullopt); }
    /// For termination: no more is punched.
    void drop_cards() { dropping_ = true; }

    void advance();

private:
    struct CardToPunch {
        media::Card card;
        bool second_stacker;
    };
    struct Stored {
        Word first_sector;
        std::size_t bytes = 0;
        Bytes last_sector{};
    };

    bool devices_done() const;
    void end_data_set();
    void finish_line();
    void print(Byte control, const std::string& text);
    void print_by_asa(char control, const std::string& text);
    bool print_by_machine_code(Byte control, const std::string& text);
    void type(std::vector<std::string> lines);
    void punch_next();
    void punch_card();
    void check_blank(const CardRead& read);
    void ask_for_blanks();
    void punch_not_ready();
    void store(ByteView block);

    Drivers& drivers_;
    const Rjcon& rjcon_;
    Intran& input_;
    UserExit* exit_;
    Heading heading_;
    std::deque<CardToPunch> cards_;
    std::optional<Stored> stored_;
    std::optional<Message> failure_;
    Word exit_sectors_used_ = 0;
    unsigned steps_before_ = 0;
    unsigned under_way_ = 0; ///< writes, and readings of the switches
    bool end_due_ = false;
    bool line_used_ = false;    ///< the paper has not moved since a line was printed
    bool spaced_ahead_ = false; ///< the next ASA character's first space has been made
    bool typing_ = false;
    bool punching_ = false;
    bool punched_some_ = false;
    bool punch_stalled_ = false;
    bool dropping_ = false;
};

} // namespace glasshouse::station
