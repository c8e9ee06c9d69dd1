#pragma once

#include "engine/os/jobs/queue/job_queue.hpp"
#include "engine/os/programs/step_program.hpp"

namespace glasshouse::os {

class JobRun;
class Terminal;

struct InitiatorOptions {
    /// The job classes that it serves, in order of preference.
    std::string classes = "ABCDEFGHIJKLMNO";
    /// Takes each message for the operator.
    std::function<void(const std::string&)> console{};
    std::function<std::unique_ptr<StepProgram>(std::string_view name)> find_program = make_system_program;
    /// Whether another part of the system has this data set open, so that no job may change or scratch it.
    std::function<bool(std::string_view data_set_name)> in_use{};
    /// Whether there is an account of this name, whose data sets other TSO users may only read.
    std::function<bool(std::string_view userid)> is_user{};
    /// Records in one SYSOUT data set that has no OUTLIM.
    unsigned output_limit = 100'000;
    /// The user's, for a job that is a time-sharing session.
    Terminal* terminal = nullptr;
};

/// Runs jobs from the queue, one at a time. The destructor writes nothing: to the queue, it is a crash.
class Initiator {
public:
    Initiator(JobQueue& queue, dataset::Catalog& catalog, InitiatorOptions options);
    ~Initiator();
    Initiator(const Initiator&) = delete;
    Initiator& operator=(const Initiator&) = delete;

    /// Does a bounded piece of work, and leaves the packs ready for a commit. `done`: a job has just ended, and
    /// there may be another. `wait`: there is nothing to do until the queue calls its `on_work`, or the program
    /// wakes its task.
    WorkState run();
    /// Takes up a job that has been marked as executing, whatever its class.
    void adopt(JobNumber number);

    const std::string& classes() const { return options_.classes; }
    void set_classes(std::string classes) { options_.classes = std::move(classes); }
    std::optional<JobNumber> current_job() const;
    /// Whether the next `run` announces the end of a job and releases its output.
    bool ending_job() const;
    /// Empty between steps.
    std::string current_step() const;
    bool uses(const dataset::Volume& volume) const;

private:
    JobQueue& queue_;
    dataset::Catalog& catalog_;
    InitiatorOptions options_;
    std::unique_ptr<JobRun> job_;
};

} // namespace glasshouse::os
