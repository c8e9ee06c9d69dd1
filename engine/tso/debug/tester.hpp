#pragma once

#include "engine/tso/debug/places.hpp"
#include "engine/tso/parse/parse.hpp"

#include <deque>

namespace glasshouse::tso::debug {

class Tester;

/// `act` throws Error with a message for the user, or Abend. Unless it has begun something that takes time, the next
/// subcommand follows.
struct Subcommand {
    std::vector<std::string_view> names;
    Syntax syntax;
    void (*act)(Tester&, const Operands&);
};

std::vector<Subcommand> control_subcommands();
std::vector<Subcommand> data_subcommands();
std::vector<Subcommand> program_subcommands();
std::vector<Subcommand> control_block_subcommands();
/// The assignment function, whose values are parsed by the syntax.
const Syntax& assignment_syntax();
void assign(Tester& tester, std::string_view address, const Operands& operands);

/// Where a listing goes.
Operand print_keyword();
/// An address, which may have a question mark for an indirection.
Operand address_operand(std::string name);

/// One use of TEST: its subcommand loop, and the running of the program.
class Tester : public std::enable_shared_from_this<Tester> {
public:
    /// Nothing at the end.
    using Lines = std::function<std::optional<std::string>()>;

    /// `root` is a subtask of TEST's own, or else the monitor's command that has `program` within it.
    Tester(const Caller& caller, os::ProgramTask& root, os::ProgramTask& program);
    void begin();

    const Caller& caller() const { return caller_; }
    os::Execution& execution() const { return caller_.execution(); }
    Subject& subject() const { return subject_; }
    Places& places() { return places_; }
    /// Throws Error if it has ended.
    os::ProgramTask& living_task();
    /// Does something as the task. What that throws is not the task's failure, and is thrown on.
    void as_program(const std::function<void()>& action);

    /// To the terminal, or to the data set of the PRINT keyword.
    void list(const Operands& operands, Lines lines);
    void list(const Operands& operands, std::vector<std::string> lines);

    /// Sets the task to go on at an address, or else from where it stands.
    void aim(std::optional<s360::Address> address);
    /// Whether it stands at a breakpoint of which the user has been told.
    bool at_breakpoint() const { return reported_ == places_.task().state.psw.address; }
    /// Until it stops.
    void go();
    /// To its end, which is TEST's as well.
    void run();
    void end();

private:
    void next();
    void obey(const std::string& line);
    void obey_command(const std::string& line, bool procedure);
    void attempt(const std::function<void()>& action);
    void complain(const Message& message);
    os::ProgramTask* failing_task() const;
    os::ProgramTask& innermost_task() const;
    void report_stop();
    void interrupted();
    void leave();

    Caller caller_;
    Subject& subject_;
    Places places_;
    bool own_task_;
    /// The rest of a breakpoint's subcommands.
    std::deque<std::string> pending_;
    std::optional<s360::Address> reported_;
    /// The subcommand has begun something that will see to what follows.
    bool continued_ = false;
    bool running_ = false;
};

} // namespace glasshouse::tso::debug
