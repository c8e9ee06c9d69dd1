#pragma once

#include "engine/os/jobs/queue/job_queue.hpp"

namespace glasshouse::os {

/// What goes before a job's output, so that the operator can tell whose it is: a page with its name in block letters.
std::vector<PrintLine> separator_page(const Job& job, char output_class, DateTime now);
/// A comment statement, which a reader passes over within a job.
PrintLine separator_card(const Job& job, char output_class, DateTime now);

} // namespace glasshouse::os
