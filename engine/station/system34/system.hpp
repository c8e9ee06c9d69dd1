#pragma once

#include "engine/station/system34/program.hpp"

#include <memory>

namespace glasshouse::station::system34 {

/// Where the station's output goes. Text is room text; `listing` and `punched` may throw Error.
struct Surroundings {
    std::function<void(const std::string&)> shown;
    Printer::Sink listing;
    Printer::Sink paper;
    std::function<void(std::span<const std::string> cards)> punched;
};

/// A System/34 as a work station: its console's commands, and the programs that they start. Its processor is not
/// emulated.
class System {
public:
    System(Options options, Clock& clock, Disk& disk, Surroundings surroundings);
    ~System() { adapter_.disable(); }
    System(const System&) = delete;
    System& operator=(const System&) = delete;

    bool powered() const { return powered_; }
    /// Going off cancels the program.
    void set_power(bool on);
    void enter(const std::string& line, bool by_command_key = false);
    void enter_form(const std::vector<std::string>& values);
    void cancel_program();
    void add_deck(Deck deck);
    void stir() { working_.start({}); }

    Adapter& adapter() { return adapter_; }
    Printer& printer() { return printer_; }
    const Console& console() const { return console_; }
    const std::deque<Deck>& decks() const { return decks_; }
    /// Null if none is running.
    const Program* program() const { return program_.get(); }
    /// The command that started it.
    const std::string& program_name() const { return program_name_; }
    bool at_rest() const;

private:
    /// Shows what goes wrong in `work`, and then lets the program go on.
    void guarded(const std::function<void()>& work);
    void end_program();
    void obey(const std::string& line);

    Options options_;
    Timer working_;
    Adapter adapter_;
    Printer printer_;
    Console console_;
    std::deque<Deck> decks_;
    Facilities facilities_;
    std::unique_ptr<Program> program_;
    std::string program_name_;
    bool powered_ = false;
};

} // namespace glasshouse::station::system34
