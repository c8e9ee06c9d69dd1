#pragma once

#include "engine/core/time.hpp"

#include <array>
#include <fmt/core.h>

namespace glasshouse::tso {

/// hh:mm:ss
inline std::string clock_text(Duration time) {
    const auto seconds = time / std::chrono::seconds(1);
    return fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

inline std::string clock_text(DateTime moment) {
    return clock_text(time_of_day(moment).to_duration());
}

/// Such as "JUNE 15, 1970".
inline std::string date_text(DateTime moment) {
    constexpr std::array months{"JANUARY", "FEBRUARY", "MARCH",     "APRIL",   "MAY",      "JUNE",
                                "JULY",    "AUGUST",   "SEPTEMBER", "OCTOBER", "NOVEMBER", "DECEMBER"};
    const std::chrono::year_month_day date(std::chrono::floor<std::chrono::days>(moment));
    return fmt::format("{} {}, {}", months.at(unsigned{date.month()} - 1), unsigned{date.day()}, int{date.year()});
}

} // namespace glasshouse::tso
