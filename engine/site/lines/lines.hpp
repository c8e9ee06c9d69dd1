#pragma once

#include "engine/site/floor.hpp"
#include "engine/site/lines/console_line.hpp"
#include "engine/site/lines/typewriters.hpp"

namespace glasshouse::site {

/// The 2703 and its lines, the console, and the room's own terminals.
class Lines {
public:
    explicit Lines(Floor& floor);

    /// Of a line or the console. Throws InputError if there is none.
    LineSocket socket(UnitAddress unit);
    /// The end that a jack of the patch panel stands for; null if there is none.
    const line::End* end_named(const std::string& jack);
    view::LineList list() const;

    ConsoleTypewriter& console() { return console_; }
    /// Null for a terminal, unless the room is on screen.
    Typewriter* typewriter(view::TypewriterModel model);
    const std::map<view::TypewriterModel, TerminalTypewriter>& terminals() const { return terminals_; }

    bool suits(view::TypewriterModel model, UnitAddress unit);
    void plug(view::TypewriterModel model, UnitAddress unit);
    /// Puts a terminal on a line of its own, whose `far_socket` leads to some other computer.
    void plug_outward(view::TypewriterModel model, const line::TerminalKind& features);
    LineSocket far_socket(view::TypewriterModel model, line::TerminalKind features);
    void unplug(view::TypewriterModel model) { terminals_.at(model).unplug(); }
    /// Takes off it whichever of the room's terminals is on the line.
    void free_line(UnitAddress unit);
    bool has_terminal_on(UnitAddress unit) const;

    /// Whether a call could ever come.
    bool reachable() const { return reachable_ || !terminals_.empty(); }
    void set_reachable(bool reachable) { reachable_ = reachable; }

private:
    Floor& floor_;
    ConsoleTypewriter console_;
    ConsoleLine console_line_;
    std::map<view::TypewriterModel, line::Line> outward_lines_;
    std::map<view::TypewriterModel, TerminalTypewriter> terminals_;
    bool reachable_ = false;
};

} // namespace glasshouse::site
