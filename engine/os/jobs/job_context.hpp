#pragma once

#include "engine/os/jobs/allocation/dd_table.hpp"
#include "engine/os/jobs/initiator.hpp"
#include "engine/os/jobs/queue/spool.hpp"

#include <set>

namespace glasshouse::os {

class Allocator;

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
    DdTable dd_table{};
    Allocator* allocator = nullptr;
    /// The step obeys commands, so a restart must leave a data set as it was last closed, not as the step found it.
    bool closes_are_final = false;

    const Job& job() const { return queue.entry(number); }
    /// Who may do what: the one place that says it.
    DataSetPermission authority(std::string_view data_set_name) const;
    /// The same, but a data set that has not expired may only be read.
    DataSetPermission permission(std::string_view data_set_name) const;
    /// The tracks that a job's data sets must leave free on a volume.
    unsigned keep_free(dataset::Volume& volume) const;
    /// Where closes are final, drops the former contents of every data set that is no longer open.
    void settle_closed_data_sets() const;
};

} // namespace glasshouse::os
