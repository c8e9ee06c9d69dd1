#pragma once

// The operands of JOB and EXEC statements, which have much in common. These throw JclError.

#include "engine/os/jcl/job_description.hpp"
#include "engine/os/jcl/operand.hpp"

namespace glasshouse::os::jcl {

void apply_job_operand(const Operand& operand, JobDescription& job);
/// Adds to the job's last step.
void apply_exec_operand(const Operand& operand, JobDescription& job);

} // namespace glasshouse::os::jcl
