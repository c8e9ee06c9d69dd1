#pragma once

#include "engine/os/jobs/queue/job_queue.hpp"
#include "engine/os/units/operator_console.hpp"

namespace glasshouse::os {

/// The writer task of the printer or the punch. An output is deleted only after its last line is on paper.
class UnitWriter {
public:
    /// Whether this writer may take an output.
    using Available = std::function<bool(const Job&, const JobOutput&)>;

    struct Settings {
        std::string classes;
        bool separators = false;
        bool started = true; ///< a writer that is stopped finishes the output that it has begun
    };

    UnitWriter(Dispatcher& dispatcher, IoSupervisor& io, UnitAddress unit, JobQueue& jobs, OperatorConsole& console,
               Available available);

    UnitAddress unit() const { return unit_; }
    const Settings& settings() const { return settings_; }
    void set(Settings settings);
    void look_for_work() { task_.post(); }

    /// The job whose output is being written.
    std::optional<JobNumber> job() const { return current_ ? std::optional(current_->job) : std::nullopt; }
    bool writing(JobNumber job, OutputId output) const;
    /// Drops the rest of the output that is being written. False if there is none.
    bool cancel();

private:
    struct Work {
        JobNumber job;
        OutputId output;
        std::optional<OutputReader> reader{};
        std::deque<PrintLine> lines{};
    };

    void step();
    bool select();
    bool take_from(const Job& job);
    void write_line();
    void read_ahead(bool opening);

    UnitAddress unit_;
    UnitIo& device_;
    JobQueue& jobs_;
    OperatorConsole& console_;
    Available available_;
    Settings settings_;
    Task task_;
    std::optional<Work> current_;
    JobNumber last_job_{};
};

} // namespace glasshouse::os
