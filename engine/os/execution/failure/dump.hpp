#pragma once

// Reports on a program's state. Lines of a dump start with their ASA control character.

#include "engine/os/execution/execution.hpp"

namespace glasshouse::os {

/// The completion code, PSW, place and registers, for the job's messages.
std::vector<std::string> describe_failure(Execution& execution, const Abend& cause);
/// Writes to SYSABEND or SYSUDUMP, if the step has either.
void write_abend_dump(Execution& execution, const Abend& cause);

struct DumpParts {
    bool psw = true;
    bool registers = true;
    bool save_areas = true;
    bool modules = true;
    bool subpools = true;
    std::vector<Area> listed{};
};

std::vector<std::string> dump_lines(Execution& execution, std::string_view subject, const DumpParts& parts);

} // namespace glasshouse::os
