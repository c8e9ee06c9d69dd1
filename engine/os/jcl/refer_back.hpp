#pragma once

// Backward references, from the last step of a job that is being read. They throw JclError, naming `field`.

#include "engine/os/jcl/job_description.hpp"

namespace glasshouse::os::jcl {

/// The latest step, up to the last, that is called `step` or `step.procstep`; nothing if there is none. Within a
/// procedure, and failing all else outside it, the name of a procedure's step serves alone.
std::optional<std::size_t> find_step(std::string_view name, std::span<const StepDescription> steps, unsigned from_call);

/// *.ddname, *.step.ddname or *.step.procstep.ddname.
const DdDescription& referred_dd(std::string_view reference, const JobDescription& job, std::string_view field);

} // namespace glasshouse::os::jcl
