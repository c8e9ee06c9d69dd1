#pragma once

#include "engine/os/jcl/job_description.hpp"
#include "engine/os/jcl/operand.hpp"

namespace glasshouse::os::jcl {

/// Adds one operand of a DD statement to its description. `job` holds the statements before it. Throws JclError.
void apply_dd_operand(const Operand& operand, const JobDescription& job, DdDescription& dd);

bool is_tape_unit(std::string_view unit);

/// A SYSOUT or message class: a letter or a digit.
char output_class_in(const Operand& operand, std::string_view field);

} // namespace glasshouse::os::jcl
