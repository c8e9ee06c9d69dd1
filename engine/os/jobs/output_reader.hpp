#pragma once

#include "engine/dataset/records/record_reader.hpp"

namespace glasshouse::os {

struct PrintLine {
    /// What to do before printing: ' ', '0' and '-' space one, two and three lines, '+' none, and '1' to '9' and
    /// 'A' to 'C' skip to a channel. Machine control characters are turned into these.
    char control = ' ';
    std::string text; ///< with no trailing blanks

    bool operator==(const PrintLine&) const = default;
};

/// A place in an output, as a number that can be stored. Zero is the start.
enum class OutputPosition : std::uint64_t {};

/// Reads one output of a job. Throws dataset::DataError if it is damaged, or is deleted while open.
class OutputReader {
public:
    OutputReader(dataset::Volume& volume, std::string_view data_set_name, OutputPosition start);

    std::optional<PrintLine> next();
    /// A reader that starts here goes on with the line that `next` would give.
    OutputPosition position() const;

private:
    std::optional<PrintLine> from_machine_code(Byte code, std::string text);

    dataset::RecordReader records_;
    char pending_;
};

} // namespace glasshouse::os
