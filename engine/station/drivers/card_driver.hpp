#pragma once

#include "engine/media/cards/card.hpp"
#include "engine/station/stub.hpp"

namespace glasshouse::station {

struct CardRead {
    enum class Outcome { read, not_ready, read_check };

    Outcome outcome = Outcome::read;
    media::Card card{};
    bool last = false;

    bool blank() const { return card == media::Card{}; }
};

/// Works the 1442, and the 2501 if there is one, for one card at a time. Each operation needs it to be idle.
class CardDriver {
public:
    explicit CardDriver(Stub& stub) : stub_(stub) {}

    void use_2501(bool reads) { has_2501_ = reads; }
    bool shares_hopper() const { return !has_2501_; }
    bool idle() const { return !busy_; }

    void read(std::function<void(const CardRead&)> then);
    void test_reader(std::function<void(bool ready)> then);
    /// With a shared hopper, this punches the card that has just been read. `then` learns whether the punch was ready.
    void punch(const media::Card& card, bool second_stacker, std::function<void(bool)> then);

    void column_interrupt();
    void interrupt(DeviceCode device);

private:
    DeviceCode reader() const { return has_2501_ ? DeviceCode::reader2501 : DeviceCode::read_punch; }
    void start(DeviceCode device, Function function, Word modifier, Stub::Then complete);
    CardRead card_read(Word status);

    Stub& stub_;
    Stub::Then complete_;
    unsigned column_ = 0;
    bool has_2501_ = false;
    bool busy_ = false;
};

} // namespace glasshouse::station
