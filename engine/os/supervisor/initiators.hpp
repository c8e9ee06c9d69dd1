#pragma once

#include "engine/os/execution/program_dispatcher.hpp"
#include "engine/os/jobs/initiator.hpp"
#include "engine/os/supervisor/installation.hpp"

namespace glasshouse::os {

/// The system's initiators, each with a task of its own.
class Initiators {
public:
    static constexpr std::size_t most = 8;
    static constexpr std::string_view all_classes = "ABCDEFGHIJKLMNO";

    struct Status {
        std::string identifier;
        std::string classes; ///< empty once it has been told to stop
        std::optional<JobNumber> job;
        std::string step;
    };

    /// An initiator for one time-sharing session, which the session's own task runs.
    class Foreground {
    public:
        Foreground(Initiators& all, Task& task, Terminal& terminal, JobNumber job);
        ~Foreground();
        Foreground(const Foreground&) = delete;
        Foreground& operator=(const Foreground&) = delete;

        /// One step of the task. False once the job has ended.
        bool run();

    private:
        friend class Initiators;

        Initiators& all_;
        Task& task_;
        Initiator initiator_;
    };

    /// Each gets `options`, with its own classes and its own way to programs.
    Initiators(ProgramDispatcher& programs, JobQueue& queue, dataset::Catalog& catalog, InitiatorOptions options,
               SubsystemPrograms subsystem_programs);
    ~Initiators();
    Initiators(const Initiators&) = delete;
    Initiators& operator=(const Initiators&) = delete;

    /// With no identifier, it gets the first of I1, I2 and so on that is free. False if there are too many, or
    /// one has that identifier.
    bool start(std::string identifier, std::string classes);
    /// Gives new classes to one, or with the identifier INIT to all. With none it stops after its present job.
    /// False if there is none such.
    bool modify(std::string_view identifier, const std::string& classes);
    void wake();

    /// Those that are started, or are finishing a job.
    std::vector<Status> active() const;
    bool busy() const;
    /// A job that has been given something on the volume.
    std::optional<JobNumber> user_of(const dataset::Volume& volume) const;

private:
    struct Slot;

    InitiatorOptions options_for(Task& task, Terminal* terminal) const;

    ProgramDispatcher& programs_;
    JobQueue& queue_;
    dataset::Catalog& catalog_;
    InitiatorOptions options_;
    SubsystemPrograms subsystem_programs_;
    std::vector<std::unique_ptr<Slot>> slots_;
    std::vector<Foreground*> foregrounds_;
};

} // namespace glasshouse::os
