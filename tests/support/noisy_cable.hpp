#pragma once

#include "engine/line/line.hpp"

#include <random>

namespace glasshouse::test {

/// Joins two lines, and spoils or drops one byte in so many. It passes on the end of a call too.
class NoisyCable {
public:
    NoisyCable(line::End& one, line::End& other, unsigned one_in, unsigned seed)
        : ends_{&one, &other}, one_in_(one_in), random_(seed) {
        for (line::End* end : ends_) {
            end->watch([this] { carry(); });
        }
    }

    ~NoisyCable() {
        for (line::End* end : ends_) {
            end->watch({});
            end->set_ready(false);
        }
    }
    NoisyCable(const NoisyCable&) = delete;
    NoisyCable& operator=(const NoisyCable&) = delete;

    std::size_t bytes = 0;
    std::size_t spoiled = 0;

private:
    void carry() {
        carry(*ends_[0], *ends_[1]);
        carry(*ends_[1], *ends_[0]);
    }

    void carry(line::End& from, line::End& to) {
        for (; to.room() > 0 && from.has_input(); ++bytes) {
            const Byte byte = from.receive().value_or(0);
            if (one_in_ == 0 || random_() % one_in_ != 0) {
                to.send(byte);
            } else if (++spoiled % 3 != 0) {
                to.send(static_cast<Byte>(byte ^ 1U << random_() % 8));
            }
        }
        if (from.take_hang_up()) {
            to.set_ready(false);
        }
        if (to.ready() != from.far_end_ready()) {
            to.set_ready(from.far_end_ready());
        }
    }

    std::array<line::End*, 2> ends_;
    unsigned one_in_;
    std::mt19937 random_;
};

} // namespace glasshouse::test
