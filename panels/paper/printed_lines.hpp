#pragma once

#include <QtGlobal>

#include <cstdint>
#include <deque>
#include <vector>

namespace glasshouse::panels {

/// One blow of the type.
struct Strike {
    char16_t character;
    std::uint8_t column;
    bool keyed;

    bool operator==(const Strike&) const = default;
};

/// Lines that are finished with, packed so that plain print takes a byte a column.
class PrintedLines {
public:
    std::size_t size() const { return ends_.size(); }
    std::vector<Strike> at(std::size_t line) const;
    void push_back(const std::vector<Strike>& strikes);
    void pop_front();

private:
    std::deque<std::uint8_t> bytes_;
    /// Counted from the first byte that was ever kept.
    std::deque<std::size_t> ends_;
    std::size_t dropped_ = 0;
};

} // namespace glasshouse::panels
