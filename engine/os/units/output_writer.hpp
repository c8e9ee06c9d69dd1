#pragma once

#include "engine/os/jobs/job_queue.hpp"
#include "engine/os/units/operator_console.hpp"

namespace glasshouse::os {

/// The system's writer task: punches the class B output of jobs that have ended, prints the rest, and removes
/// each job when nothing is left of it. An output is deleted only after its last line is on paper.
class OutputWriter {
public:
    OutputWriter(Dispatcher& dispatcher, IoSupervisor& io, JobQueue& jobs, OperatorConsole& console);

    /// Keeps a job, and its output of one class, for the subsystem that submitted it. This lasts across restarts.
    void claim(JobNumber job, char output_class);
    /// The same for classes A, B and U, but for the outputs that are to be written here.
    void claim_for_station(JobNumber job, const std::vector<OutputId>& written_here);
    static bool withheld(const Job& job, const JobOutput& output);
    /// Ends a claim: what is left of the job is written here, and the job then goes.
    void release(JobNumber job);
    static std::optional<char> claimed_class(const Job& job);

    void look_for_work() { task_.post(); }
    bool idle() const { return !current_; }

private:
    struct Work {
        JobNumber job;
        JobOutput output;
        OutputReader reader;
        std::optional<PrintLine> line;
    };

    void step();
    bool select();
    void write_line();

    UnitIo& printer_;
    UnitIo& punch_;
    JobQueue& jobs_;
    OperatorConsole& console_;
    Task task_;
    std::optional<Work> current_;
};

} // namespace glasshouse::os
