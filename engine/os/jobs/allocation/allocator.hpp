#pragma once

#include "engine/os/jobs/job_context.hpp"

namespace glasshouse::os {

/// Why a DD statement cannot be satisfied.
struct AllocationFault {
    std::string_view id;
    std::string text;
};

/// Finds or makes the data sets of each step of a job, and disposes of them afterwards.
class Allocator {
public:
    explicit Allocator(JobContext& context) : context_(context) { context.allocator = this; }

    /// False if a DD statement cannot be satisfied: a message says why, and what the step had made is scratched.
    bool allocate(const jcl::StepDescription& step);
    /// Whether the job has been given anything on this volume.
    bool holds(const dataset::Volume& volume) const;
    void end_step(bool abnormally);
    /// Disposes of data sets that were passed and never received.
    void end_job(bool abnormally);

    // For dynamic allocation, which sees to the step's table, the catalog and reservations itself.

    /// Throws AllocationFault. A new data set that is to be kept or cataloged is kept from now on.
    DdAllocation allocate_now(jcl::DdDescription dd);
    /// `unstated` is for the statement's own. Gives what was done, which begins with NOT if it could not be.
    std::string dispose_now(const DdAllocation& allocation, jcl::Disposition disposition);

private:
    DdAllocation allocate_dd(const jcl::DdDescription& dd);
    OutputId next_output();
    void allocate_data_set(DdAllocation& allocation);
    void note_expiry(const DdAllocation& allocation);
    void create(DdAllocation& allocation, dataset::Volume* named_volume);
    dataset::Volume& mounted(const std::string& serial) const;
    dataset::Volume* locate(const std::string& name) const;
    std::vector<dataset::Volume*> volumes_for(const std::string& unit) const;
    void dispose(const DdAllocation& allocation, jcl::Disposition disposition);
    std::string carry_out(const DdAllocation& allocation, jcl::Disposition disposition);
    void settle(const DdAllocation& allocation);
    void report(const std::string& line);

    JobContext& context_;
    /// These are by the names that the JCL uses.
    std::map<std::string, DdAllocation> passed_;
    std::map<std::string, dataset::Volume*> last_seen_;
    std::set<std::string> made_;
    std::uint16_t sysout_count_ = 0;
};

} // namespace glasshouse::os
