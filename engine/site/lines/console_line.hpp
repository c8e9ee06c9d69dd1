#pragma once

#include "engine/site/lines/typewriters.hpp"

namespace glasshouse::site {

/// A second keyboard and printer for the 1052, at the end of an ASCII line. The machine never waits for it.
class ConsoleLine {
public:
    ConsoleLine(Clock& clock, ConsoleTypewriter& console);

    line::End& remote() { return line_.remote(); }

private:
    void copy(std::string_view text, bool keyed);
    void work();

    ConsoleTypewriter& console_;
    line::Line line_;
    Timer soon_;
    std::deque<char> unsent_;
    std::string typed_;
    /// Lines that came from the terminal, which has printed them already.
    std::size_t own_lines_ = 0;
    bool skipping_ = false;
};

} // namespace glasshouse::site
