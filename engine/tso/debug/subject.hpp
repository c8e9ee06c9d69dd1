#pragma once

#include "engine/tso/environment.hpp"

namespace glasshouse::tso::debug {

/// What AT says of a breakpoint.
struct BreakpointTerms {
    /// The address as the user wrote it.
    std::string label{};
    std::vector<std::string> subcommands{};
    std::uint32_t count = 1;
    bool notify = true;
    std::string title{};
};

/// SVC 97.
void take_breakpoint(os::Execution& execution);

/// The program under test, with its subtasks: stopping it, its breakpoints, and its storage as it is without them.
///
/// A breakpoint is an SVC 97 over the first halfword of an instruction. To pass it, the instruction is done in a
/// doubleword of its own elsewhere in the region, which ends with another SVC 97.
class Subject : public Environment::Part {
public:
    struct Stop {
        enum class Cause { breakpoint, call_returned, returned };

        Cause cause = Cause::breakpoint;
        os::ProgramTask* task = nullptr;
        BreakpointTerms terms{};
        s360::Word return_code = 0;
    };
    /// A breakpoint for a module that may not yet be in storage.
    struct Deferred {
        std::string module;
        std::string section;
        std::uint32_t offset = 0;
        BreakpointTerms terms{};

        bool same_place(const Deferred& other) const {
            return module == other.module && section == other.section && offset == other.offset;
        }
    };

    explicit Subject(Environment& environment) : execution_(environment.execution()) {}

    /// For the current task, which is TEST's. `program` is `root` or one of its subtasks; it is held when it returns.
    void take(os::ProgramTask& root, os::ProgramTask& program);
    /// Removes every breakpoint, and leaves the tasks running or stopped as they are.
    void release();
    bool taken() const { return root_ != nullptr; }
    os::ProgramTask& root() const { return *root_; }
    bool includes(const os::ProgramTask& task) const;

    /// Stops it, and leaves no task in the midst of passing a breakpoint.
    void halt();
    /// Why it has stopped of itself, if it has.
    const std::optional<Stop>& stop() const { return stop_; }
    void start();
    /// Has the task do the instruction at which it stands, even if that has a breakpoint.
    void pass_breakpoint(os::ProgramTask& task);
    /// For the return of a routine that CALL has started.
    os::ProgramTask::Return on_call_return(bool resume, bool at_breakpoint);

    /// Throws Abend if the program could not store there, or the region is full.
    void plant(s360::Address at, BreakpointTerms terms);
    void defer(Deferred breakpoint);
    /// These give how many there were.
    std::size_t remove(s360::Address first, s360::Address last);
    std::size_t remove(const Deferred& breakpoint);
    void remove_all();

    // With the program's own rights.
    Bytes read(s360::Address at, std::size_t length) const;
    void write(s360::Address at, ByteView bytes);

    void supervisor_call();
    void task_ended(const os::ProgramTask& task) override;

private:
    struct Breakpoint {
        std::array<Byte, 2> covered{};
        s360::Address slot{};
        BreakpointTerms terms{};
        std::uint32_t passes = 0;
    };
    using Breakpoints = std::map<s360::Address, Breakpoint>;

    void stop_for(Stop stop);
    bool in_place(s360::Address at) const;
    Breakpoints::iterator forget(Breakpoints::iterator breakpoint);
    void leave_slots();
    void module_loaded(const os::Contents::Module& module);
    void plant_deferred(const Deferred& breakpoint, const os::Contents::Module& module);

    os::Execution& execution_;
    const os::ProgramTask* owner_ = nullptr;
    os::ProgramTask* root_ = nullptr;
    /// Counts the programs that have been taken, so that what is left in an earlier one's tasks does nothing.
    unsigned generation_ = 0;
    std::optional<Stop> stop_;
    Breakpoints breakpoints_;
    /// From a slot to its breakpoint.
    std::map<s360::Address, s360::Address> slots_;
    std::vector<Deferred> deferred_;
};

/// Where a section or an entry point of the module is.
std::optional<s360::Address> symbol_in(const os::Contents::Module& module, std::string_view name);

} // namespace glasshouse::tso::debug
