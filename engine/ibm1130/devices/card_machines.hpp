#pragma once

#include "engine/ibm1130/bus.hpp"
#include "engine/ibm1130/configuration.hpp"
#include "engine/media/cards/deck.hpp"

#include <deque>

namespace glasshouse::ibm1130 {

/// The hopper, keys and stackers that the 1442 and the 2501 have alike.
class CardFeed : public Device {
public:
    /// `stacker` is 0, or 1 for a card that was selected.
    using Stacked = std::function<void(const media::Card& card, std::size_t stacker)>;

    void add_cards(const media::Deck& deck) { hopper_.insert(hopper_.end(), deck.begin(), deck.end()); }
    void add_card_in_front(const media::Card& card) { hopper_.push_front(card); }
    /// From now on, so many blank cards follow whatever is in the hopper.
    void supply_blanks(std::size_t count) { blanks_ = count; }
    /// Empties the hopper, the card path and the stackers.
    virtual void take_cards_out();
    /// START also clears a check.
    void set_stopped(bool stopped);
    /// The next read ends with an error check. Its card goes back to the hopper, to be read again after START.
    void inject_read_check() { check_coming_ = true; }
    void on_stacked(Stacked stacked) { stacked_ = std::move(stacked); }

    const std::deque<media::Card>& hopper() const { return hopper_; }
    bool ready() const { return !stopped_ && !check_ && !empty(); }
    bool read_check() const { return check_; }
    /// Cards that have left the hopper since it was emptied, without the blank ones supplied.
    std::size_t cards_fed() const { return cards_fed_; }
    const std::array<std::size_t, 2>& cards_in_stackers() const { return stackers_; }

    /// The card for PROGRAM LOAD. It must be ready.
    virtual media::Card feed_for_load() = 0;

protected:
    bool empty() const { return hopper_.empty() && blanks_ == 0; }
    media::Card take_card();
    void stack(const media::Card& card, std::size_t stacker);
    /// Whether the read of this card fails; if so it is back in the hopper.
    bool misread(const media::Card& card);

private:
    std::deque<media::Card> hopper_;
    std::size_t blanks_ = 0;
    std::size_t cards_fed_ = 0;
    std::array<std::size_t, 2> stackers_{};
    Stacked stacked_;
    bool took_blank_ = false;
    bool stopped_ = false;
    bool check_coming_ = false;
    bool check_ = false;
};

/// The 1442. The front of its hopper stands for the read station.
class ReadPunch final : public CardFeed {
public:
    using Punched = std::function<void(const media::Card& card)>;

    ReadPunch(Bus& bus, ReaderModel model);

    /// Told of each card when its last column has been punched.
    void on_punched(Punched punched) { punched_ = std::move(punched); }

    void take_cards_out() override;
    media::Card feed_for_load() override;
    void execute(const Iocc& iocc) override;
    Word sense(const Iocc& iocc) override;
    void reset() override;

private:
    enum class Work { none, feeding, reading, punching };

    void control(const Iocc& iocc);
    void move_cards();
    void next_column();
    void finish();

    Bus& bus_;
    Responses column_responses_;
    Responses responses_;
    Timer motion_;
    bool reads_;
    Duration card_time_;
    Duration punch_column_time_;
    Punched punched_;

    Work work_ = Work::none;
    media::Card card_; ///< the one at the punch station
    bool card_present_ = false;
    bool card_punched_ = false;
    bool card_selected_ = false;
    bool last_column_ = false;
    std::size_t columns_done_ = 0;
};

class Reader2501 final : public CardFeed {
public:
    explicit Reader2501(Bus& bus);

    media::Card feed_for_load() override;
    void execute(const Iocc& iocc) override;
    Word sense(const Iocc& iocc) override;
    void reset() override;

private:
    void finish();

    Bus& bus_;
    Responses responses_;
    Timer motion_;
    media::Card card_;
    Word table_ = 0;
};

} // namespace glasshouse::ibm1130
