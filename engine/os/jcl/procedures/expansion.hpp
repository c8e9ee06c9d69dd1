#pragma once

#include "engine/os/jcl/interpreter.hpp"
#include "engine/os/jcl/job_statement.hpp"

namespace glasshouse::os::jcl {

/// A job's statements, with each call of a procedure followed by what it stands for.
std::vector<JobStatement> expand_job(std::span<const std::string> cards, const ProcedureLibrary& library);

} // namespace glasshouse::os::jcl
