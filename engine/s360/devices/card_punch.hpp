#pragma once

#include "engine/core/clock.hpp"
#include "engine/media/cards/card.hpp"
#include "engine/s360/devices/basic_device.hpp"

namespace glasshouse::s360 {

/// The punching side of the 2540, at 300 cards a minute. Channel end and device end come together.
/// A short card needs the suppress-length flag. The hopper holds blank cards, so those are what punch feed read reads.
class CardPunch final : public BasicDevice {
public:
    static constexpr Byte write = 0x01;
    static constexpr Byte write_binary = 0x21;
    static constexpr Byte feed_read_write = 0x09;
    static constexpr Byte feed_read = 0xC2;

    using Punched = std::function<void(const media::Card& card)>;

    explicit CardPunch(Clock& clock);

    void on_card(Punched punched) { punched_ = std::move(punched); }
    /// How many cards have gone to P1, P2 and RP3.
    const std::array<std::size_t, 3>& stacked() const { return stacked_; }
    void reset() override;

private:
    Byte begin(Byte command) override;
    void punch_card();

    Timer loading_;
    Punched punched_;
    std::array<std::size_t, 3> stacked_{};
    Byte command_ = 0;
};

} // namespace glasshouse::s360
