#pragma once

#include "engine/os/lines/line_control.hpp"

namespace glasshouse::os {

/// An ASCII line: there are no turns to take, and CR ends a line.
class TelegraphControl final : public LineControl {
public:
    explicit TelegraphControl(LineIo& io) : io_(io) {}

    void write(std::string_view text) override;
    void read(std::string_view prompt, Reading reading) override;
    bool keep_input(ByteView stored) override;

private:
    void take(ByteView stored);
    void collect();

    LineIo& io_;
    std::string input_;
    /// From a read that was halted.
    std::string kept_;
};

} // namespace glasshouse::os
