#include "engine/os/units/separator.hpp"

#include "engine/core/resources.hpp"
#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

constexpr std::size_t block_letter_rows = 7;
constexpr std::size_t block_letter_pitch = 14;
constexpr std::size_t separator_width = 120;

/// Each dot is two columns wide.
std::string block_row(std::string_view text, std::size_t row) {
    static const auto letters = resource_table("jobs/block-letters.tsv");
    std::string line((separator_width - std::min(text.size() * block_letter_pitch, separator_width)) / 2, ' ');
    for (const char letter : text) {
        const auto shape =
            std::ranges::find_if(letters, [letter](const auto& each) { return each[0].back() == letter; });
        std::string dots;
        for (const char dot : shape == letters.end() ? std::string_view() : shape->at(row + 1)) {
            dots.append(2, dot == '.' ? ' ' : letter);
        }
        line += padded(dots, block_letter_pitch);
    }
    return std::string(trim_right(line));
}

std::string job_caption(const Job& job, char output_class, DateTime now) {
    const OrdinalDate date = ordinal_date(now);
    const auto time = time_of_day(now);
    return fmt::format("JOB {:04}  {:8}  CLASS {}  {:02}.{:03}  {:02}.{:02}.{:02}  {:8}",
                       static_cast<std::uint32_t>(job.number), job.name, output_class, date.year % 100, date.day,
                       time.hours().count(), time.minutes().count(), time.seconds().count(), job.origin.owner);
}

} // namespace

std::vector<PrintLine> separator_page(const Job& job, char output_class, DateTime now) {
    const std::string caption = fmt::format("{:*^{}}", "  " + job_caption(job, output_class, now), separator_width);
    std::vector<PrintLine> lines{{'1', caption}};
    for (std::size_t row = 0; row < block_letter_rows; ++row) {
        lines.push_back({row == 0 ? '-' : ' ', block_row(job.name, row)});
    }
    lines.push_back({'-', caption});
    return lines;
}

PrintLine separator_card(const Job& job, char output_class, DateTime now) {
    return {' ', "//*  " + job_caption(job, output_class, now)};
}

} // namespace glasshouse::os
