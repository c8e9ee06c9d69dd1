#pragma once

#include "engine/station/stub.hpp"

#include <string>

namespace glasshouse::station {

/// Works the 1132 or the 1403. What it is given waits for as long as the printer is not ready.
class PrintDriver {
public:
    explicit PrintDriver(Stub& stub) : stub_(stub) {}

    void use_1403(bool prints) { has_1403_ = prints; }

    /// With no motion, except that what is too wide goes on in further lines.
    void print(std::string_view text);
    void space(unsigned lines);
    void skip(unsigned channel) { steps_.push_back({Step::Kind::skip, channel}); }
    /// Prints, spaces, and skips to channel 1 if channel 12 is then sensed.
    void list(std::string_view text);

    bool idle() const { return steps_.empty(); }
    bool not_ready() const { return not_ready_; }
    /// It grows whenever the printer has been found ready, and set to work.
    unsigned steps_begun() const { return steps_begun_; }

    /// A printer that was not ready is tried again only if `again`.
    void advance(bool again);
    void interrupt();

private:
    struct Step {
        enum class Kind { text, space, skip, overflow };

        Kind kind;
        unsigned channel = 1;
        std::string text{};
    };

    DeviceCode device() const { return has_1403_ ? DeviceCode::printer1403 : DeviceCode::printer1132; }
    void begin(Word status);
    void begin_on_1403(const Step& step);
    void begin_on_1132(const Step& step);
    void respond_to_1132(Word status);
    void scan(Word emitted);
    void end_step();

    Stub& stub_;
    std::deque<Step> steps_;
    unsigned steps_begun_ = 0;
    unsigned holes_passed_ = 0;
    bool has_1403_ = false;
    bool busy_ = false;
    bool not_ready_ = false;
};

} // namespace glasshouse::station
