#pragma once

#include "engine/core/time.hpp"
#include "engine/ibm1130/storage.hpp"

#include <array>
#include <optional>

namespace glasshouse::ibm1130 {

/// The lamps in rows of up to sixteen. The leftmost lamp of a row is bit 0 of its word.
enum class LampRow : std::uint8_t {
    instruction_address,
    storage_address,
    storage_buffer,
    arithmetic_factor,
    accumulator,
    extension,
    clock,            ///< T0 to T7
    cycle,            ///< I1 I2 IX IA E1 E2 E3 X7 W P1 P2
    control,          ///< ADD AC SC AS TC ZR
    adapter,          ///< RDY ABL REC TSM BFR CLK DI CP
    operation,        ///< the operation register, then F5 T6 T7 M8 M9
    index,            ///< 1 2 3
    interrupt_levels, ///< 0 to 5
    cycle_count,      ///< 32 16 8 4 2 1, then carry and overflow
    keyboard_plate,   ///< POWER ON, DISK UNLOCK, FILE READY, RUN, K B SELECT, and one for the lamp test alone
};
constexpr std::size_t lamp_rows = 15;

template <class Row>
struct LampRows {
    std::array<Row, lamp_rows> rows{};

    Row& operator[](LampRow row) { return rows.at(static_cast<std::size_t>(row)); }
    const Row& operator[](LampRow row) const { return rows.at(static_cast<std::size_t>(row)); }
};

/// What drives the lamps at one moment.
using Indications = LampRows<Word>;
/// For each lamp, the share of a span of time, from 0 to 1, for which it had current.
using Lamps = LampRows<std::array<float, 16>>;

constexpr Word lamp_row(std::initializer_list<bool> from_left) {
    unsigned row = 0;
    unsigned place = 0x8000;
    for (const bool lit : from_left) {
        row |= lit ? place : 0U;
        place >>= 1U;
    }
    return word(row);
}

/// Adds up how long each lamp is on: exactly while the processor rests, and by sampling while it works.
class LampMeter {
public:
    /// It stops measuring when nobody has taken a reading for a second.
    bool watched(Time now) const { return now < watched_until_; }
    /// The lamps stay like this until the next `rest` or `work`.
    void rest(Time from, const Indications& shown);
    void work(Time now);
    void sample(const Indications& shown, unsigned weight);
    /// The mean period time between samples that gives some hundreds in a frame.
    Duration gap() const { return gap_; }

    /// The shares since the last reading, or `shown` itself if that was too long ago.
    Lamps take(Time now, const Indications& shown);

private:
    struct Tally {
        void add(const Indications& shown, double share);

        std::array<std::array<double, 16>, lamp_rows> on{};
        double weight = 0;
    };

    Time watched_until_;
    Time frame_start_;
    std::optional<Time> resting_since_;
    Indications at_rest_;
    Tally rested_;
    Tally sampled_;
    unsigned samples_ = 0;
    Duration gap_ = std::chrono::microseconds(80);
};

} // namespace glasshouse::ibm1130
