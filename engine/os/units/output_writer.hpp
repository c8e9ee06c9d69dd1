#pragma once

#include "engine/os/supervisor/installation.hpp"
#include "engine/os/units/unit_writer.hpp"

namespace glasshouse::os {

/// The system's writers. They punch the class B output of jobs that have ended, print the rest, and remove each job
/// when nothing is left of it.
class OutputWriter {
public:
    OutputWriter(Dispatcher& dispatcher, IoSupervisor& io, JobQueue& jobs, OperatorConsole& console,
                 bool separator_pages);

    /// Keeps a job, and its output of one class, for the subsystem that submitted it. This lasts across restarts.
    void claim(JobNumber job, char output_class);
    /// The same for classes A, B and U, but for the outputs that are to be written here.
    void claim_for_station(JobNumber job, const std::vector<OutputId>& written_here);
    static bool withheld(const Job& job, const JobOutput& output);
    /// Ends a claim: what is left of the job is written here, and the job then goes.
    void release(JobNumber job);
    static std::optional<char> claimed_class(const Job& job);

    void look_for_work();
    bool idle() const { return !printer_.job() && !punch_.job(); }
    std::array<UnitWriter*, 2> units() { return {&printer_, &punch_}; }

private:
    UnitWriter::Available availability() const;

    JobQueue& jobs_;
    UnitWriter printer_;
    UnitWriter punch_;
};

} // namespace glasshouse::os
