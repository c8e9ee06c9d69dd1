#pragma once

// What a data set held before a step began to write over it. It waits on the work pack until the step ends, so that
// after a system failure the data set is as the step found it. Libraries need none, as members are never overwritten.

#include "engine/dataset/mounted_volumes.hpp"
#include "engine/os/jobs/job.hpp"

#include <functional>

namespace glasshouse::os::spool {

enum class Overwriting { any_track, only_the_end };

/// Does nothing if the step has kept them already. False if the work pack has no room for them.
bool keep_former_contents(dataset::Volume& work, JobNumber job, dataset::Volume& volume, std::string_view name,
                          Overwriting overwriting, OrdinalDate today);
void drop_former_contents(dataset::Volume& work, JobNumber job,
                          const std::function<bool(const DataSetLocation& original)>& still_needed = {});
/// Returns the names of the data sets that were put back.
std::vector<std::string> put_back_former_contents(dataset::Volume& work, JobNumber job,
                                                  dataset::MountedVolumes& volumes);

} // namespace glasshouse::os::spool
