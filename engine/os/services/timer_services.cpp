#include "engine/core/text.hpp"
#include "engine/os/execution/control_blocks.hpp"
#include "engine/os/services/services.hpp"

namespace glasshouse::os::services {

namespace {

using Hundredths = std::chrono::duration<std::int64_t, std::centi>;
/// 26.04166 microseconds.
using TimerUnits = std::chrono::duration<std::int64_t, std::ratio<1, 38400>>;

constexpr Duration one_day = std::chrono::hours(24);

Duration since_midnight(const Clock& clock) {
    return time_of_day(clock.date_time()).to_duration() + clock.now().time_since_epoch() % std::chrono::seconds(1);
}

/// HHMMSSth, in zoned digits.
Duration decimal_interval(const ProgramStorage& storage, s360::Address at) {
    const std::string text = storage.text(at, 8);
    const auto digits = text.size() == 8 ? parse_number(text) : std::nullopt;
    if (!digits) {
        throw Abend({0x12F}, "IEA12FI THE TIME GIVEN TO STIMER IS NOT HHMMSSTH");
    }
    return std::chrono::hours(*digits / 1'000'000) + std::chrono::minutes(*digits / 10'000 % 100) +
           Hundredths(*digits % 10'000);
}

} // namespace

void time(Execution& execution) {
    const Clock& clock = execution.programs().clock();
    const Duration now = since_midnight(clock);
    const auto hundredths = static_cast<unsigned>(std::chrono::floor<Hundredths>(now).count());
    switch (execution.reg(1) & 0x0FU) {
    case 0:
        execution.reg(0) = static_cast<s360::Word>(std::chrono::floor<TimerUnits>(now).count());
        break;
    case 1:
        execution.reg(0) = hundredths;
        break;
    case 3: // bit 51 of the doubleword is a microsecond
        boost::endian::store_big_s64(execution.storage().change(execution.address_in(0), 8).data(),
                                     std::chrono::floor<std::chrono::microseconds>(now).count() * 4096);
        execution.reg(0) = 0;
        break;
    default:
        execution.reg(0) =
            packed_digits(hundredths / 360'000 * 1'000'000 + hundredths / 6000 % 60 * 10'000 + hundredths % 6000);
    }
    execution.reg(1) = packed_date(clock.date_time());
    execution.reg(15) = 0;
}

void set_timer(Execution& execution) {
    const ProgramStorage& storage = execution.storage();
    const s360::Address operand = execution.address_in(1);
    Duration interval{};
    switch (execution.reg(0) >> 28U & 7U) {
    case 0:
        interval = std::chrono::ceil<Duration>(TimerUnits(storage.word(operand)));
        break;
    case 1:
        interval = Hundredths(storage.word(operand));
        break;
    case 3:
        interval = decimal_interval(storage, operand);
        break;
    default:
        interval =
            (decimal_interval(storage, operand) + one_day - since_midnight(execution.programs().clock())) % one_day;
    }
    const auto kind = static_cast<TaskTimer::Kind>(execution.reg(0) >> 24U & 3U);
    TaskTimer& timer = execution.timer();
    // IBM's later macro sets the first bit, and passes the exit in register 15.
    timer.set(kind, std::min(interval, one_day), execution.address_in(execution.reg(0) >> 31U != 0 ? 15 : 0));
    if (kind == TaskTimer::Kind::wait) {
        execution.carry_on(
            [&timer] { return timer.remaining() > Duration::zero() ? WorkState::wait : WorkState::done; });
    }
    execution.reg(15) = 0;
}

void test_timer(Execution& execution) {
    execution.reg(0) = static_cast<s360::Word>(std::chrono::floor<TimerUnits>(execution.timer().remaining()).count());
    if ((execution.reg(1) & 1U) != 0) {
        execution.timer().cancel();
    }
    execution.reg(15) = 0;
}

} // namespace glasshouse::os::services
