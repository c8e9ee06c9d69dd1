#pragma once

#include "engine/os/jobs/allocation/allocator.hpp"
#include "engine/os/jobs/allocation/step_files.hpp"

namespace glasshouse::os {

/// One job on its way through an initiator, from its JCL to its last message.
class JobRun {
public:
    JobRun(JobQueue& queue, dataset::Catalog& catalog, const InitiatorOptions& options, JobNumber number);

    /// When it is done, the job is ready to be ended in the queue.
    WorkState run();

    /// Whether no step is left, so that the next call ends the job.
    bool ending() const;

    JobNumber number() const { return context_.number; }
    std::string step_name() const { return files_ ? step().name : std::string(); }
    const jcl::JobDescription& description() const { return context_.description; }
    bool holds(const dataset::Volume& volume) const { return allocator_.holds(volume); }
    const JobOutcome& outcome() const { return outcome_; }

private:
    WorkState advance();
    WorkState read_jcl();
    WorkState await_data_sets();
    void report_waiting(const std::vector<std::string>& names);
    void start_step();
    void complete_description();
    bool should_bypass() const;
    WorkState run_program();
    void end_step(ConditionCode code);
    void abend_step(const Abend& abend);
    void leave_step(bool abnormally);
    WorkState end_job();
    void announce(const std::string& message);
    void tell_operator(const std::string& message) const;
    const jcl::StepDescription& step() const { return context_.description.steps[codes_.size()]; }

    JobContext context_;
    Allocator allocator_{context_};
    std::optional<DateTime> job_start_;
    bool admitted_ = false; ///< it has its data sets
    bool reported_waiting_ = false;
    DateTime step_start_;
    Duration time_before_step_{};
    Duration time_shared_from_{};
    /// One for each step that is over; nothing if it returned no code.
    std::vector<std::optional<ConditionCode>> codes_;
    std::unique_ptr<StepFiles> files_;
    std::unique_ptr<StepProgram> program_;
    JobOutcome outcome_;
};

} // namespace glasshouse::os
