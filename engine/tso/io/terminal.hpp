#pragma once

#include "engine/core/bytes.hpp"
#include "engine/line/terminal_kind.hpp"
#include "engine/os/programs/terminal.hpp"

#include <deque>
#include <map>
#include <utility>

namespace glasshouse::tso {

/// What TPUT does to its text, in the order of the codes.
enum class Editing { edit, as_is, control };

/// The user's own translation of characters.
struct Translation {
    std::string name{};
    /// Each has 256 characters, or is empty.
    std::string inward{};
    std::string outward{};
    /// From the terminal's character to the system's. These take the place of the tables' entries.
    std::map<char, char> pairs{};

    char to_system(char typed) const;
    char to_terminal(char written) const;
};

/// What the terminal control macros set: the terminal status block.
struct TerminalSettings {
    std::size_t line_size = 0;
    bool folds = false;
    std::optional<char> character_delete{};
    std::optional<char> line_delete{};
    bool attention_deletes_line = false;
    bool accepts_messages = true;
    bool takes_programmer_messages = true;
    bool output_breaks_in = false;
    /// A line of this alone is an attention.
    std::string attention_text{};
    /// The user is offered the keyboard after so much output, or so long without it. Zero is never.
    unsigned lines_between_pauses = 0;
    Duration time_between_pauses{};
    std::optional<Translation> translation{};
};

/// Automatic line numbering or character prompting.
struct AutomaticPrompt {
    bool numbered = false;
    std::uint32_t number = 0;
    std::uint32_t increment = 0;
    bool suspended = false;
};

/// The queues between a user's programs and the line.
class Terminal : public os::Terminal {
public:
    explicit Terminal(const line::TerminalKind& kind);

    const line::TerminalKind& kind() const { return kind_; }
    TerminalSettings& settings() { return settings_; }
    const TerminalSettings& settings() const { return settings_; }
    std::optional<AutomaticPrompt>& automatic_prompt() { return prompt_; }
    /// Goes back to the settings of a new call.
    void reset_settings();
    /// Takes the settings that a UPT has.
    void follow_profile(ByteView profile);
    /// Has the line looked at.
    virtual void wake_line() {}

    // For programs.

    /// Leaves the carrier where the text ends.
    void put_text(std::string_view text);
    void put_line(std::string_view text) override;
    /// A program's own text, with its control characters.
    void put_edited(std::string_view text, Editing editing);
    /// A line from outside the session, which no attention discards. Any prompt that it interrupts is typed again.
    void put_notice(std::string_view text);
    /// What has been put is typed even if the user has the keyboard.
    void break_in() { breaking_in_ = true; }
    bool backed_up() const override;
    bool drained() const { return output_.empty(); }
    std::optional<std::string> get_line() override;
    /// The next `get_line` gives this.
    void put_back(std::string rest) { input_.push_front(std::move(rest)); }
    std::size_t line_size() const override { return settings_.line_size; }
    bool takes_programmer_messages() const override { return settings_.takes_programmer_messages; }
    /// The next line is typed over blots, or with no echo, as a password is.
    void hide_next_line() { hidden_ = true; }
    void clear_input();
    void clear_output();
    /// Offers the keyboard, for a simulated attention.
    void pause() { paused_ = !wants_line_; }

    /// How often attention has been pressed since this was last asked.
    unsigned take_attentions() { return std::exchange(attentions_, 0); }
    /// These count from the start of the call.
    unsigned lines_entered() const { return lines_entered_; }
    unsigned interruptions() const { return interruptions_; }

    // For the line.

    bool has_output() const { return !output_.empty() && !paused_; }
    /// Whether the keyboard may be taken from the user for the output that there is.
    bool output_breaks_in() const { return has_output() && (settings_.output_breaks_in || breaking_in_); }
    /// In the room's text, where '\n' returns the carrier.
    std::string take_output();
    bool wants_line() const { return wants_line_ || paused_; }
    bool hides_line() const { return hidden_ && !paused_; }
    /// As typed, with its backspaces.
    void entered(std::string_view typed);
    /// `after_typing` is whether the user had begun a line.
    void attention(bool after_typing = false);

private:
    struct Piece {
        std::string text;
        bool notice = false;
    };

    void write(std::string_view text, bool notice = false);
    std::string corrected(std::string_view typed) const;
    void interrupt(unsigned times);

    line::TerminalKind kind_;
    TerminalSettings settings_;
    std::optional<AutomaticPrompt> prompt_;
    /// The automatic prompt is the last thing that was written.
    bool prompted_ = false;

    std::deque<Piece> output_;
    std::size_t waiting_ = 0;
    /// What stands before the carrier once all the output has been typed.
    std::string open_line_;
    bool breaking_in_ = false;
    unsigned lines_since_pause_ = 0;
    bool paused_ = false;

    std::deque<std::string> input_;
    bool wants_line_ = false;
    bool hidden_ = false;
    unsigned attentions_ = 0;
    unsigned interruptions_ = 0;
    unsigned lines_entered_ = 0;
};

} // namespace glasshouse::tso
