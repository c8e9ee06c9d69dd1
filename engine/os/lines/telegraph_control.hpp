#pragma once

#include "engine/os/lines/line_control.hpp"

namespace glasshouse::os {

/// An ASCII line: there are no turns to take, and CR ends a line.
class TelegraphControl final : public LineControl {
public:
    explicit TelegraphControl(LineIo& io) : io_(io) {}

    void write(std::string_view text) override;
    void read(std::string_view prompt, Reading reading) override;

private:
    void collect();

    LineIo& io_;
    std::string input_;
};

} // namespace glasshouse::os
