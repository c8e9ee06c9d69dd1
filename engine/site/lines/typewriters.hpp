#pragma once

// The console and the on-screen terminals, as front ends work them.

#include "engine/line/password_mask.hpp"
#include "engine/line/terminal.hpp"
#include "engine/s360/devices/console.hpp"
#include "engine/s360/model50.hpp"
#include "engine/view/room.hpp"

namespace glasshouse::site {

class Typewriter {
public:
    Typewriter(view::TypewriterModel model, std::vector<view::Event>& events) : model_(model), events_(events) {}
    virtual ~Typewriter() = default;

    /// Takes UTF-8. Text that holds a character with no EBCDIC code is refused whole, with a notice.
    void type(std::string_view utf8);
    virtual void press(view::TypewriterKey key) = 0;
    virtual view::TypewriterState state() const = 0;
    /// Keys have been struck since the last RETURN.
    bool line_begun() const { return line_begun_; }
    /// `copy` is given all that is printed, in the room's text and with passwords masked.
    void on_copy(std::function<void(std::string_view text, bool keyed)> copy) { copy_ = std::move(copy); }

protected:
    virtual void type_keys(std::string_view keys) = 0;
    void print(std::string_view text, bool keyed);
    void end_line() { mask_.end_line(); }
    void notice(std::string text);

    view::TypewriterModel model_;

private:
    std::vector<view::Event>& events_;
    line::PasswordMask mask_;
    std::function<void(std::string_view, bool)> copy_;
    bool line_begun_ = false;
};

/// The operator's hands on the 1052. Many systems unlock the keyboard unasked, and take REQUEST as a call for something
/// else; so it is pressed for typed text only once the machine has come to rest, or has long typed nothing.
class ConsoleTypewriter : public Typewriter {
public:
    /// `always_needs_request` says that the running system is known never to read unasked.
    ConsoleTypewriter(UnitAddress unit, std::vector<view::Event>& events, Clock& clock, s360::Model50& machine,
                      std::function<bool()> always_needs_request);

    void press(view::TypewriterKey key) override;
    view::TypewriterState state() const override;
    /// A reset has made the machine forget any REQUEST.
    void machine_reset();
    /// Text has been typed, for which REQUEST has yet to be pressed.
    bool request_due() const { return !keys_.empty() && !requested_; }
    bool has_keys_waiting() const { return !keys_.empty(); }

private:
    void type_keys(std::string_view keys) override;
    void work();
    bool time_to_request() const;

    UnitAddress unit_;
    Clock& clock_;
    std::function<bool()> always_needs_request_;
    s360::Model50& machine_;
    s360::Console& console_;
    Timer soon_;
    Timer look_again_;
    Time last_activity_;
    std::deque<char> keys_;
    bool requested_ = false;
};

/// A line's remote end, to plug a terminal into.
struct LineSocket {
    UnitAddress unit;
    line::TerminalKind kind;
    line::End* end;
    bool synchronous = false; ///< then it has no `kind`
};

class TerminalTypewriter : public Typewriter, private line::Terminal::Listener {
public:
    /// A Teletype's ORIG key calls the first of `dial_lines` that answers.
    TerminalTypewriter(view::TypewriterModel model, std::vector<view::Event>& events, Clock& clock,
                       std::vector<LineSocket> dial_lines = {});

    void plug(const LineSocket& socket);
    /// Onto a line that is not the 2703's.
    void plug_outward(const line::TerminalKind& kind, line::End& end);
    void unplug();
    void press(view::TypewriterKey key) override;
    view::TypewriterState state() const override;

private:
    void originate();
    void type_keys(std::string_view keys) override;
    void printed(std::string_view text, bool keyed) override { print(text, keyed); }
    void refused(char character) override;
    void hung_up() override;

    std::vector<LineSocket> dial_lines_;
    Timer clearing_;
    std::optional<UnitAddress> unit_;
    bool dialled_ = false; ///< it has the line only for this call
    std::unique_ptr<line::Terminal> terminal_;
};

} // namespace glasshouse::site
