#pragma once

#include "engine/core/clock.hpp"
#include "engine/media/cards/card.hpp"
#include "engine/s360/devices/basic_device.hpp"

#include <deque>

namespace glasshouse::s360 {

/// The reading side of the 2540, at 1,000 cards a minute. Channel end and device end come together.
///
/// A Read with the hopper empty ends with unit exception, once, if END OF FILE was pressed; otherwise it is refused
/// with intervention required. A card that is not EBCDIC gives a data check, unless it is read as column binary.
class CardReader final : public BasicDevice {
public:
    static constexpr Byte read = 0x02;
    static constexpr Byte read_binary = 0x22;

    /// Told the number of a card that gives a data check, from 1, and its first column that is no code.
    using Misread = std::function<void(std::size_t card, std::size_t column)>;

    explicit CardReader(Clock& clock);

    void on_data_check(Misread misread) { misread_ = std::move(misread); }

    /// Adds cards behind those in the hopper. A reader that becomes ready gives device end.
    void add_cards(std::span<const media::Card> cards);
    void press_end_of_file();
    /// STOP keeps it not ready until START.
    void set_stopped(bool stopped);
    /// Takes out the cards, read and unread, and clears END OF FILE.
    void empty_hopper();

    std::size_t cards_in_hopper() const { return hopper_.size(); }
    bool end_of_file_set() const { return end_of_file_; }
    bool ready() const { return !stopped_ && (!hopper_.empty() || end_of_file_); }
    /// The last card read was not EBCDIC.
    bool misread() const { return last_misread_; }

    /// How many cards have gone to R1, R2 and RP3.
    const std::array<std::size_t, 3>& stacked() const { return stacked_; }

    Byte test() override;
    void reset() override;

private:
    Byte begin(Byte command) override;
    void announce(bool was_ready);
    void read_card();
    void feed(Byte command);
    Byte validity_check(const media::Card& card);

    Timer reading_;
    std::deque<media::Card> hopper_;
    std::array<std::size_t, 3> stacked_{};
    Misread misread_;
    bool end_of_file_ = false;
    bool stopped_ = false;
    bool last_misread_ = false;
    Byte command_ = 0;
};

} // namespace glasshouse::s360
