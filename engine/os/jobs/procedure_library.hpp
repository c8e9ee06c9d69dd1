#pragma once

#include "engine/os/jobs/job_context.hpp"

namespace glasshouse::os {

constexpr std::string_view procedure_library_name = "SYS1.PROCLIB";

/// The cards of a member of SYS1.PROCLIB; nothing if there is none. Throws jcl::JclError if it cannot be read.
std::optional<std::vector<std::string>> cataloged_procedure(const JobContext& context, std::string_view name);

} // namespace glasshouse::os
