#pragma once

#include "engine/core/clock.hpp"
#include "engine/s360/devices/basic_device.hpp"

#include <string_view>

namespace glasshouse::s360 {

/// The 1052 printer-keyboard. A Read ends with END OF BLOCK, or with CANCEL and unit exception; both return the
/// carrier. A Write of any length is correct.
class Console final : public BasicDevice {
public:
    static constexpr Byte write = 0x01;
    static constexpr Byte write_and_return = 0x09;
    static constexpr Byte read = 0x0A;
    static constexpr Byte alarm = 0x0B;

    enum class Origin { written, keyed };
    /// Room text, with '\n' for a carrier return.
    using Printed = std::function<void(std::string_view text, Origin origin)>;

    explicit Console(Clock& clock);

    void on_print(Printed printed) { printed_ = std::move(printed); }
    /// Called after `proceed` or `request_pending` changes. It must not press keys itself; a timer may.
    void on_state_change(std::function<void()> changed) { changed_ = std::move(changed); }

    /// A Read has unlocked the keyboard.
    bool proceed() const { return proceed_; }
    /// REQUEST was pressed, and the channel has not yet accepted the attention.
    bool request_pending() const { return (held_status() & unit_status::attention) != 0; }

    void press_request();
    // These three do nothing without `proceed`. A character beyond the Read's count ends it.
    void type(char character);
    void end_of_block();
    void cancel();

    void halt() override;
    void reset() override;
    void status_taken() override { announce(); }

private:
    Byte begin(Byte command) override;
    void print_next();
    void end_read(Byte status);
    void print(std::string_view text, Origin origin) const;
    void announce() const;

    Timer typing_;
    Printed printed_;
    std::function<void()> changed_;
    bool proceed_ = false;
    bool return_due_ = false;
};

} // namespace glasshouse::s360
