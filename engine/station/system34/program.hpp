#pragma once

#include "engine/station/system34/adapter.hpp"
#include "engine/station/system34/console.hpp"
#include "engine/station/system34/options.hpp"
#include "engine/station/system34/printer.hpp"

namespace glasshouse::station::system34 {

/// Cards from outside the machine, which wait for MRJE to send them.
struct Deck {
    std::string name;
    std::vector<std::string> cards;
};

/// What the system lends to the program that is running. All of it outlasts the program.
struct Facilities {
    const Options& options;
    Clock& clock;
    Adapter& adapter;
    Disk& disk;
    Printer& printer;
    Console& console;
    std::deque<Deck>& decks;
    /// Is given each punched file when it is whole, for the world outside. It may throw Error.
    std::function<void(std::span<const std::string> cards)> punched;
    /// Asks for a call of `Program::work`.
    std::function<void()> stir;
};

/// One runs at a time, and has the keyboard. A Refusal from any call is shown, and the program goes on; an Error is
/// shown, and the program is cancelled. The system disables the adapter before it destroys a program.
class Program {
public:
    virtual ~Program() = default;

    /// Does what can be done now. It is called after every input, and whenever the station is stirred.
    virtual void work() = 0;
    virtual void enter(const std::string& line) = 0;
    /// The line was entered with command key 1.
    virtual void enter_by_command_key(const std::string& line) { enter(line); }
    /// The formatted display that it has put up; null if there is none.
    virtual const Form* form() const { return nullptr; }
    /// A value for each of its fields.
    virtual void enter_form(const std::vector<std::string>& /*values*/) {}
    /// The system's CANCEL: it must end at once.
    virtual void cancel() = 0;

    virtual bool ended() const = 0;
    /// Whether only the operator or the other end of the line can give it more to do.
    virtual bool at_rest() const = 0;
    /// What the keyboard is for now, in a few words.
    virtual std::string prompt() const = 0;
    /// A line or two on how things stand.
    virtual std::vector<std::string> status() const { return {}; }
};

} // namespace glasshouse::station::system34
