#pragma once

#include "engine/os/supervisor/dispatcher.hpp"

#include <algorithm>

namespace glasshouse::conversation {

/// Slows the guessing of passwords on one line: a second at first, doubling to four, and forgotten after a minute.
class LogonDelay {
public:
    /// `line` is posted when a delay is over.
    LogonDelay(os::Dispatcher& dispatcher, os::Task& line) : alarm_(dispatcher, [&line] { line.post(); }) {}

    void start(DateTime now) {
        using std::chrono::seconds;
        const bool repeated = last_failure_ && now - *last_failure_ < seconds(60) + delay_;
        delay_ = repeated ? std::min(2 * delay_, seconds(4)) : seconds(1);
        last_failure_ = now;
        alarm_.post_after(delay_);
    }

    bool running() const { return alarm_.alarm_pending(); }

private:
    os::Task alarm_;
    std::optional<DateTime> last_failure_;
    std::chrono::seconds delay_{};
};

} // namespace glasshouse::conversation
