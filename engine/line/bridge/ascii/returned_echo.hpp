#pragma once

#include "engine/core/bytes.hpp"
#include "engine/core/time.hpp"

#include <algorithm>
#include <deque>

namespace glasshouse::line {

/// Knows our own characters when they come back: round a current loop, or from a computer that echoes.
class ReturnedEcho {
public:
    /// A loop returns everything, though a key that is struck meanwhile garbles one; a computer may return nothing.
    explicit ReturnedEcho(bool loop) : loop_(loop) {}

    void sent(Byte byte, Time now) {
        forget_old(now);
        awaited_.push_back({static_cast<Byte>(byte & 0x7FU), now});
    }

    bool is_ours(Byte byte, Time now) {
        forget_old(now);
        const auto end = awaited_.begin() + std::min<std::ptrdiff_t>(loop_ ? 3 : 1, std::ssize(awaited_));
        const auto found =
            std::find_if(awaited_.begin(), end, [&](const Sent& each) { return each.byte == (byte & 0x7FU); });
        if (found != end) {
            awaited_.erase(awaited_.begin(), found + 1);
            return true;
        }
        if (!loop_) {
            awaited_.clear();
        }
        return false;
    }

private:
    struct Sent {
        Byte byte;
        Time time;
    };

    void forget_old(Time now) {
        while (!awaited_.empty() && now - awaited_.front().time > std::chrono::seconds(1)) {
            awaited_.pop_front();
        }
    }

    bool loop_;
    std::deque<Sent> awaited_;
};

} // namespace glasshouse::line
