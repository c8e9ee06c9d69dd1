#pragma once

#include "engine/os/jcl/job_description.hpp"
#include "engine/os/jobs/initiator.hpp"
#include "engine/os/jobs/queue/spool.hpp"

#include <set>

namespace glasshouse::os {

enum class DataSetPermission { none, read, change };

/// What the parts of an initiator share while it runs one job.
struct JobContext {
    JobQueue& queue;
    dataset::Catalog& catalog;
    const InitiatorOptions& options;
    JobNumber number;
    spool::MessageWriter messages;
    jcl::JobDescription description{};
    /// What its steps have used so far.
    Duration processor_time{};
    /// The data sets of this step whose expiry dates are still to come.
    std::set<std::string, std::less<>> unexpired{};
    /// Kept here so that closing and opening again does not get round OUTLIM.
    std::map<OutputId, unsigned> lines_spooled{};

    const Job& job() const { return queue.entry(number); }
    /// Who may do what: the one place that says it.
    DataSetPermission authority(std::string_view data_set_name) const;
    /// The same, but a data set that has not expired may only be read.
    DataSetPermission permission(std::string_view data_set_name) const;
    /// The tracks that a job's data sets must leave free on a volume.
    unsigned keep_free(dataset::Volume& volume) const;
};

/// What a DD statement has been given.
struct DdAllocation {
    const jcl::DdDescription* dd = nullptr;
    dataset::Volume* volume = nullptr; ///< null for a dummy
    std::string name{};                ///< in the VTOC
    dataset::Attributes dcb{};
    bool created = false; ///< by this job, and not yet kept
    OutputId output{};
};

} // namespace glasshouse::os
