#pragma once

#include "engine/core/bytes.hpp"
#include "engine/core/clock.hpp"
#include "engine/station/system34/statement.hpp"

#include <array>
#include <deque>

namespace glasshouse::station::system34 {

/// The line that stands for each channel of a host's carriage tape.
struct Carriage {
    unsigned page_lines = 66;
    std::array<unsigned, 12> channels{1, 7, 13, 19, 25, 31, 37, 43, 63, 49, 55, 61}; ///< 0 if there is none

    /// As a CARRIAGE statement changes it. Throws Refusal.
    Carriage changed_by(const Statement& statement) const;
};

/// The line printer, behind its spool: a line is in the listing as soon as it is written, and reaches the paper at the
/// printer's own pace. Text has '\n' for each line spaced, '\r' before overprinting, and '\f' for a new page.
class Printer {
public:
    using Sink = std::function<void(std::string_view room_text)>;

    /// `listing` may throw Error. `stir` is called when the spool has room again.
    Printer(Clock& clock, Sink listing, Sink paper, std::function<void()> stir);

    /// With MULTI-LEAVING's carriage control byte.
    void write(Byte control, std::string_view text, const Carriage& carriage);
    /// Whether its writer should wait.
    bool backlogged() const;
    bool idle() const { return spool_.empty(); }
    bool stopped() const { return stopped_; }
    void set_stopped(bool stopped);

private:
    std::string move(Byte control, const Carriage& carriage);
    void print_next();

    Sink listing_;
    Sink paper_;
    std::function<void()> stir_;
    Timer printing_;
    std::deque<std::string> spool_;
    unsigned line_ = 1;
    bool line_used_ = false;
    bool stopped_ = false;
};

} // namespace glasshouse::station::system34
