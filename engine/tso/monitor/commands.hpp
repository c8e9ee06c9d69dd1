#pragma once

// Running a command or a program as a subtask, as the monitor, IKJEFTSR, CALL and subcommands do.

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// How a command has ended.
struct Completion {
    enum class Kind {
        returned,
        abended,
        interrupted, ///< by an attention
        not_found,
        bad_name,
        empty, ///< the line held no command
    };

    Kind kind = Kind::returned;
    std::string name{};
    os::ConditionCode code{};
    os::AbendCode abend{};
};

using Completed = std::function<void(const Completion&)>;

/// An attachment that shares subpool 78 alone, and is watched.
os::Attachment command_attachment(std::string name, std::function<os::Contents::Module&()> find, s360::Word register_1);

/// Runs a program to its end. If it fails, the caller's task fails in the same way, but the program is left as it
/// was for TEST.
void run_program(const Caller& caller, os::Attachment attachment, std::function<void(os::ConditionCode)> returned);
/// The same, for a watched subtask that has been attached already.
void await_program(const Caller& caller, os::ProgramTask& program, std::function<void(os::ConditionCode)> returned);

struct CommandOptions {
    /// A name that is no command's is tried as a procedure in SYSPROC.
    bool procedures = true;
    /// A name that is wrong or not found, and an abnormal end, are told to the user.
    bool complain = true;
    bool dump = true;
};

/// Runs one command line to its end, with a CPPL of its own. An abnormal end is not held for TEST. A procedure is
/// only stacked.
void run_command(const Caller& caller, const std::string& line, const CommandOptions& options, Completed completed);

/// The second half of that, for a watched subtask that the caller has attached. It is detached at its end.
void await_subtask(const Caller& caller, os::ProgramTask& subtask, const CommandOptions& options, Completed completed);

/// The task that the monitor is holding after an attention or an abnormal end, for TEST; null if there is none.
os::ProgramTask* held_task(const Caller& caller);

} // namespace glasshouse::tso
