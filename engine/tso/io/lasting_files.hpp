#pragma once

// Files that outlast a command. They are the job step task's, and a failure in one must not end that task.

#include "engine/os/execution/execution.hpp"

namespace glasshouse::tso {

os::StepFiles& lasting_files(os::Execution& execution);

/// From the first of the file's libraries that has it. Throws Abend if they are not libraries.
std::optional<dataset::RecordReader> find_member(os::Execution& execution, std::string_view dd_name,
                                                 std::string_view member);

/// The text of the Abend or Error that `action` throws, if it does.
std::optional<std::string> failure_of(const std::function<void()>& action);

/// These give the cause of a failure, after which the file is gone.
std::optional<std::string> put_or_abandon(os::Execution& execution, os::OutputFile& file, ByteView record);
std::optional<std::string> close_or_abandon(os::Execution& execution, os::OutputFile& file);

} // namespace glasshouse::tso
