#pragma once

#include "engine/os/jobs/job.hpp"

#include <map>

namespace glasshouse::os {

enum class Control { shared, exclusive };

/// Which running jobs have which data sets: OS/360's ENQ. A job asks once for all that it will need, and gets them
/// together when no job that asked before it stands in the way, so none can wait for another for ever.
class DataSetReservations {
public:
    using Needs = std::map<std::string, Control, std::less<>>;

    void request(JobNumber job, Needs needs);
    /// The names for which the job must still wait.
    std::vector<std::string> awaited(JobNumber job) const;
    void release(JobNumber job);

    // Dynamic allocation never waits: it has a data set at once, or not at all.

    bool available(JobNumber job, std::string_view name, Control control) const;
    /// All that the job now has in that way. True if a job that is waiting may be the better for it.
    bool set_dynamic(JobNumber job, Needs held);
    /// Gives up one of the names that the job asked for when it started.
    void forgo(JobNumber job, const std::string& name);

    /// These leave out jobs that are still waiting.
    bool held_by_another(JobNumber job, std::string_view name) const;
    bool owned_by_another(JobNumber job, std::string_view name) const;
    bool held(std::string_view name) const { return held_by_another(JobNumber{}, name); }

private:
    struct Request {
        JobNumber job;
        Needs needs;
    };

    bool another_has_dynamically(JobNumber job, std::string_view name, Control least) const;
    bool another_has(JobNumber job, std::string_view name, Control least) const;

    std::vector<Request> requests_;
    std::map<JobNumber, Needs> dynamic_;
};

} // namespace glasshouse::os
