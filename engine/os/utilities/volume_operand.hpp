#pragma once

// Operands that IEHLIST and IEHPROGM share. They throw jcl::JclError.

#include "engine/os/jobs/job_context.hpp"
#include "engine/os/utilities/control_statement.hpp"

namespace glasshouse::os {

/// VOL=device=serial. Throws UtilityFault, starting with `absent`, if no such pack is mounted.
dataset::Volume& volume_in(const jcl::Operand& operand, const JobContext& job, std::string_view absent);

std::string qualified_name_in(const jcl::Operand& operand, std::string_view field);

} // namespace glasshouse::os
