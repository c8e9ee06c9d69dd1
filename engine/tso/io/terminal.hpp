#pragma once

#include "engine/os/programs/terminal.hpp"

#include <deque>
#include <utility>

namespace glasshouse::tso {

/// The queues between a user's programs and the line, and what the terminal control macros have set.
class Terminal : public os::Terminal {
public:
    explicit Terminal(std::size_t line_size) : line_size_(line_size) {}

    // For programs.

    /// Leaves the carrier where the text ends.
    void put_text(std::string_view text);
    void put_line(std::string_view text) override;
    bool backed_up() const override;
    std::optional<std::string> get_line() override;
    std::size_t line_size() const override { return line_size_; }
    /// The next line is typed over blots, or with no echo, as a password is.
    void hide_next_line() { hidden_ = true; }

    /// How often attention has been pressed since this was last asked.
    unsigned take_attentions() { return std::exchange(attentions_, 0); }
    /// Counts the lines that have been typed.
    unsigned lines_entered() const { return lines_entered_; }

    // For the line.

    bool has_output() const { return !output_.empty(); }
    /// In the room's text, where '\n' returns the carrier.
    std::string take_output();
    bool wants_line() const { return wants_line_; }
    bool hides_line() const { return hidden_; }
    /// As typed, with its backspaces.
    void entered(std::string_view typed);
    void attention();

private:
    std::size_t line_size_;
    std::string output_;
    std::deque<std::string> input_;
    bool wants_line_ = false;
    bool hidden_ = false;
    unsigned attentions_ = 0;
    unsigned lines_entered_ = 0;
};

} // namespace glasshouse::tso
