#include "panels/paper/printed_lines.hpp"

namespace glasshouse::panels {
namespace {

// Any other byte is a character, and moves on a column.
constexpr std::uint8_t to_column = 1;      // the column follows
constexpr std::uint8_t change_ribbon = 2;  // between the machine's print and keyed print
constexpr std::uint8_t wide_character = 3; // two bytes follow

} // namespace

void PrintedLines::push_back(const std::vector<Strike>& strikes) {
    int column = 0;
    bool keyed = false;
    for (const Strike& strike : strikes) {
        if (strike.column != column) {
            bytes_.push_back(to_column);
            bytes_.push_back(strike.column);
        }
        if (strike.keyed != keyed) {
            bytes_.push_back(change_ribbon);
        }
        if (strike.character > 0xFF || strike.character <= wide_character) {
            bytes_.push_back(wide_character);
            bytes_.push_back(static_cast<std::uint8_t>(strike.character >> 8U));
        }
        bytes_.push_back(static_cast<std::uint8_t>(strike.character));
        column = strike.column + 1;
        keyed = strike.keyed;
    }
    ends_.push_back(dropped_ + bytes_.size());
}

std::vector<Strike> PrintedLines::at(std::size_t line) const {
    const auto place = [this](std::size_t end) { return bytes_.begin() + static_cast<std::ptrdiff_t>(end - dropped_); };
    const auto end = place(ends_.at(line));
    std::vector<Strike> strikes;
    std::uint8_t column = 0;
    bool keyed = false;
    for (auto next = place(line == 0 ? dropped_ : ends_[line - 1]); next != end; ++next) {
        if (*next == to_column) {
            column = *++next;
        } else if (*next == change_ribbon) {
            keyed = !keyed;
        } else if (*next == wide_character) {
            next += 2;
            strikes.push_back({static_cast<char16_t>(next[-1] << 8U | next[0]), column++, keyed});
        } else {
            strikes.push_back({*next, column++, keyed});
        }
    }
    return strikes;
}

void PrintedLines::pop_front() {
    bytes_.erase(bytes_.begin(), bytes_.begin() + static_cast<std::ptrdiff_t>(ends_.front() - dropped_));
    dropped_ = ends_.front();
    ends_.pop_front();
}

} // namespace glasshouse::panels
