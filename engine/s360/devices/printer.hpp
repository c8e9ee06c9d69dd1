#pragma once

#include "engine/core/clock.hpp"
#include "engine/s360/devices/basic_device.hpp"
#include "engine/s360/devices/character_set_buffer.hpp"

#include <string_view>

namespace glasshouse::s360 {

/// For each line of the form, the channels that are punched: bit n for channel n, from 1 to 12.
using CarriageTape = std::vector<std::uint16_t>;

/// 66 lines: channel 1 at the first, 2 to 8, 10 and 11 at every sixth after it, 12 at line 61 and 9 at line 63.
CarriageTape standard_carriage_tape();

/// The 1403 printer, with 132 positions; a shorter line needs the suppress-length flag.
///
/// Channel end comes when the line is in the buffer, and device end apart from it when the paper has moved. Spacing
/// over channel 12 adds unit exception to device end, and over channel 9 unit check with sense X'01'.
/// Once the character set buffer is loaded, a code that is not in it prints nothing and gives a data check.
class Printer final : public BasicDevice {
public:
    static constexpr std::size_t width = 132;

    static constexpr Byte allow_buffer_loading = 0xEB;
    static constexpr Byte load_buffer_folded = 0xF3;
    static constexpr Byte load_buffer = 0xFB;
    static constexpr Byte block_data_check = 0x73;
    static constexpr Byte allow_data_check = 0x7B;

    /// Prints, then spaces 0 to 3 lines.
    static constexpr Byte write_and_space(unsigned lines) { return static_cast<Byte>(0x01U | lines << 3U); }
    static constexpr Byte write_and_skip(unsigned channel) { return static_cast<Byte>(0x81U | channel << 3U); }
    static constexpr Byte space(unsigned lines) { return static_cast<Byte>(0x03U | lines << 3U); }
    static constexpr Byte skip(unsigned channel) { return static_cast<Byte>(0x83U | channel << 3U); }

    /// Room text without trailing blanks: '\n' for each line spaced, '\r' before overprinting, and '\f' for a
    /// skip to channel 1.
    using Printed = std::function<void(std::string_view text)>;

    explicit Printer(Clock& clock, CarriageTape tape = standard_carriage_tape());

    void on_print(Printed printed) { printed_ = std::move(printed); }
    /// After STOP it accepts one command, and does it only on START, so that no program loses a line.
    void set_stopped(bool stopped);
    bool stopped() const { return stopped_; }
    /// The CARRIAGE SPACE and CARRIAGE RESTORE keys.
    void space_by_hand();
    void restore_by_hand();
    /// The line of the form that is at the hammers, from 0.
    std::size_t line() const { return line_; }
    void reset() override;

private:
    Byte begin(Byte command) override;
    Byte begin_printing(Byte command);
    bool punched(unsigned channel) const;
    void obey();
    void print_line();
    void moved_by_hand(std::string_view text);
    void move_paper(std::string text, Duration printing, Byte status);

    Timer loading_;
    CarriageTape tape_;
    Printed printed_;
    CharacterSetBuffer character_set_;
    bool loading_allowed_ = false;
    bool data_check_blocked_ = false;
    std::size_t line_ = 0;
    bool stopped_ = false;
    bool command_waiting_ = false;
    bool line_used_ = false;
    bool text_on_line_ = false;
    Byte command_ = 0;
};

} // namespace glasshouse::s360
