#pragma once

#include "engine/os/jcl/job_description.hpp"

#include <functional>

namespace glasshouse::os::jcl {

/// The cards of a cataloged procedure; nothing if there is none. It may throw JclError.
using ProcedureLibrary = std::function<std::optional<std::vector<std::string>>(std::string_view name)>;

struct Interpretation {
    JobDescription job;
    /// The cards that MSGLEVEL asks for. A faulty statement is always there, followed by its messages.
    std::vector<std::string> listing;
    bool failed = false;
};

/// `cards` is one job from its JOB statement, without in-stream data, delimiters or the null statement.
/// A job whose name is unusable is called JOBFAIL.
Interpretation interpret(std::span<const std::string> cards, char default_message_class,
                         const ProcedureLibrary& procedures = {});

} // namespace glasshouse::os::jcl
