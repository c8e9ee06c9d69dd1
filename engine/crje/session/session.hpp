#pragma once

#include "engine/conversation/line_editing.hpp"
#include "engine/crje/control_table.hpp"
#include "engine/os/jobs/output_reader.hpp"

#include <deque>
#include <utility>

namespace glasshouse::crje {

class Session;

/// A command that has asked for more, and is handed the next line.
class Dialogue {
public:
    virtual ~Dialogue() = default;
    /// Nothing stands for the underscore.
    virtual std::optional<std::string> prompt() const { return std::nullopt; }
    /// Returns whether it wants another line. The attention key ends it without a call.
    virtual bool answer(Session& session, std::string_view line) = 0;
};

/// Data output, which is made a line at a time and can be interrupted.
class Listing {
public:
    virtual ~Listing() = default;
    struct Line {
        std::string text;
        unsigned blank_lines_before = 0;
    };
    /// Called only when the line before has been sent. An empty `text` is a blank line.
    virtual std::optional<Line> next(Session& session) = 0;
    /// Does a little of the work for the next line, and returns whether `next` can now answer at once.
    virtual bool prepare(Session& /*session*/) { return true; }
    /// The last line that `next` gave has not been sent whole.
    virtual void discontinued(Session& /*session*/) {}
};

struct Editing {
    ActiveFile* file;
    bool replaces_original = false; ///< it is an OLD data set of the user's, so SAVE under its name asks no question
    bool scan = false;
    bool long_records = false; ///< each two lines are one record of an OS data set, and are listed as one
};

struct CommandList {
    std::deque<std::string> commands;
    bool listed = false;
};

/// Where CONTINUE takes up.
struct DiscontinuedOutput {
    std::string job_name;
    os::JobNumber job{};
    bool with_messages = false;
    std::optional<os::OutputId> output{};
    os::OutputPosition position{};
};

/// What lasts from LOGON to LOGOFF (TUB).
struct User {
    std::string userid;
    std::optional<Editing> editing{};
    std::optional<CommandList> command_list{};
    std::optional<DiscontinuedOutput> discontinued{};
    conversation::TabStops input_tabs{};
    conversation::TabStops output_tabs{};
    bool wants_broadcasts = false;
};

/// The conversation with one terminal, from its first RETURN until the line is free again. It says what the line
/// should do next, and is told what came of it.
class Session {
public:
    struct Step {
        enum class Kind { write, read, await_request, yield, end };
        Kind kind;
        std::string text{}; ///< to write, or to prompt with
    };

    Session(ControlTable& control, const LineOptions& line);

    // For the line administrator.

    Step next();
    void entered(std::string_view typed);
    void attention(bool while_writing);
    /// The line cannot be used, and the user is asked to type it again.
    void reenter(Msg reason) { say(reason); }
    /// Ends the session from outside. `reason` is typed if the terminal is still there, and otherwise kept for
    /// the next LOGON.
    void terminate(Msg reason, bool terminal_present);
    bool logged_on() const { return user_.has_value(); }
    std::string userid() const { return user_ ? user_->userid : ""; }
    bool asking() const { return dialogue_ != nullptr || !continued_.empty(); }
    /// Whether a wrong userid or password has been given since this was last asked.
    bool take_wrong_guess() { return std::exchange(wrong_guess_, false); }
    conversation::TabStops tab_stops() const;

    // For commands.

    ControlTable& control() const { return control_; }
    const LineOptions& line() const { return line_; }
    User& user() { return *user_; }
    Editing& editing() { return *user_->editing; }
    ActiveFile& file() { return *editing().file; }
    bool in_edit_mode() const { return user_ && user_->editing; }

    void say(Msg number, Inserts inserts = {}) { say(message(number, inserts)); }
    void say(const Message& message) { outbox_.push_back(shown(message)); }
    std::string shown(const Message& message) const { return message_ids_ ? message.with_id() : message.text; }
    void show_message_ids(bool shown) { message_ids_ = shown; }
    void ask(std::unique_ptr<Dialogue> dialogue) { dialogue_ = std::move(dialogue); }
    void list(std::unique_ptr<Listing> listing) { listing_ = std::move(listing); }

    void log_on(const std::string& userid);
    void log_off(bool abnormal);
    /// Frees the line once all is typed; a switched line is disconnected.
    void end() { ending_ = true; }
    void note_wrong_guess() { wrong_guess_ = true; }
    /// Counts a command given before LOGON; true if it is one too many.
    bool strike() { return ++strikes_ >= 2; }

private:
    void guarded(const std::function<void()>& work);
    void take_line(std::string_view text);
    void take_command(std::string_view text);
    bool answer_pause(std::string_view text);
    std::optional<Step> next_of_listing();
    std::optional<Step> next_news();
    Step next_of_command_list();
    void break_off();
    void discontinue();
    void drop_listing();
    void abandon_command_list();
    Step write(std::string_view text, unsigned blank_lines_before = 0) const;
    Step read(const std::optional<std::string>& prompt);

    ControlTable& control_;
    const LineOptions& line_;
    std::optional<User> user_;
    std::deque<std::string> outbox_;
    std::unique_ptr<Dialogue> dialogue_;
    std::unique_ptr<Listing> listing_;
    std::optional<Listing::Line> held_line_; ///< the first after a pause
    std::optional<Message> news_being_written_;
    std::string continued_; ///< a command so far, whose lines have ended in hyphens
    unsigned lines_in_group_ = 0;
    unsigned strikes_ = 0;
    bool paused_ = false;
    bool unpaused_ = false;
    bool interrupted_ = false;
    bool message_ids_ = false;
    bool wrong_guess_ = false;
    bool ending_ = false;
};

} // namespace glasshouse::crje
