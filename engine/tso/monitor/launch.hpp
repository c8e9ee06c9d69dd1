#pragma once

// What the monitor and run_command both do to start a command and to account for its end.

#include "engine/tso/monitor/commands.hpp"

namespace glasshouse::tso {

struct Launch {
    /// Null if nothing has been attached, and then `refusal` says why.
    os::ProgramTask* task = nullptr;
    Completion refusal{};
};

/// `name_field` is the field of the ECT that is to name the command.
Launch launch_command(const Caller& caller, const std::string& line, const CommandOptions& options,
                      std::optional<std::size_t> name_field);
/// The CPPL and the buffer, in the current task's subpool 1, so that they go when the command does.
s360::Address build_parameter_list(const Caller& caller, const CommandBuffer& buffer);
void name_command(const Caller& caller, std::size_t name_field, std::string_view name);

/// For a task that is failing or has ended.
Completion completion_of(const os::ProgramTask& task);
/// Sets the ECT's return code, and flushes the stack after an error.
void record_completion(const Caller& caller, const Completion& completion);
/// "ENDED DUE TO ERROR", with the cause and the registers as its second level.
void report_failure(const Caller& caller, os::ProgramTask& task);

} // namespace glasshouse::tso
