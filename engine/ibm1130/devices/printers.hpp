#pragma once

#include "engine/ibm1130/bus.hpp"
#include "engine/ibm1130/configuration.hpp"

#include <string>

namespace glasshouse::ibm1130 {

/// The paper, carriage and keys that the 1132 and the 1403 have alike. A printer that is not ready says so, yet does
/// what it is told, so that the line in hand is not lost.
class Printer : public Device {
public:
    static constexpr std::size_t width = 120;

    /// Room text without trailing blanks: '\n' for each line spaced, '\r' before overprinting, and '\f' for a
    /// skip to channel 1.
    using Printed = std::function<void(std::string_view text)>;

    void on_print(Printed printed) { printed_ = std::move(printed); }
    void set_stopped(bool stopped) { stopped_ = stopped; }
    bool stopped() const { return stopped_; }
    void set_out_of_paper(bool out) { out_of_paper_ = out; }
    bool out_of_paper() const { return out_of_paper_; }
    bool ready() const { return !stopped_ && !out_of_paper_; }
    /// The CARRIAGE SPACE and CARRIAGE RESTORE keys.
    void space_by_hand() { space(); }
    void restore_by_hand() { skip(1U << 1U); }
    /// The line of the form that is at the hammers, from 0.
    std::size_t line() const { return line_; }

protected:
    explicit Printer(CarriageTape tape) : tape_(std::move(tape)) {}

    void strike(std::size_t position, char character);
    /// Hands over what has been struck.
    void show_line();
    void space();
    /// Goes to the next hole in any of these channels, or once round the form. Returns the lines passed.
    std::size_t skip(unsigned channels);
    /// One line of a skip, which `end_skip` hands over.
    void pass_line();
    void end_skip();
    unsigned holes() const { return tape_.at(line_); }

private:
    void hand_over(std::string_view text);

    CarriageTape tape_;
    Printed printed_;
    std::string struck_;
    std::size_t line_ = 0;
    std::size_t lines_passed_ = 0;
    bool text_on_line_ = false;
    bool stopped_ = false;
    bool out_of_paper_ = false;
};

class Printer1132 final : public Printer {
public:
    Printer1132(Bus& bus, CarriageTape tape);

    void execute(const Iocc& iocc) override;
    Word sense(const Iocc& iocc) override;
    void reset() override;

private:
    void control(const Iocc& iocc);
    void turn_wheels();
    void scan();
    void carriage_moved();
    Word channels() const;

    Bus& bus_;
    Responses responses_;
    Timer wheels_;
    Timer carriage_;
    std::size_t character_ = 0;
    bool emitter_read_ = false;
    bool scan_check_ = false;
    bool skipping_ = false;
};

class Printer1403 final : public Printer {
public:
    Printer1403(Bus& bus, CarriageTape tape);

    void execute(const Iocc& iocc) override;
    Word sense(const Iocc& iocc) override;
    void reset() override;

private:
    void transfer();
    void printed();
    void move_carriage();

    Bus& bus_;
    Responses responses_;
    Timer transferring_;
    Timer printing_;
    Timer carriage_;
    Word buffer_ = 0;
    /// The channels of a skip, or zero for a space, that waits for the line to be printed.
    std::optional<unsigned> motion_;
};

} // namespace glasshouse::ibm1130
