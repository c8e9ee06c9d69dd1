#pragma once

#include "engine/dataset/data_set.hpp"
#include "engine/os/programs/completion.hpp"

namespace glasshouse::os {

/// Counts from 1, in the order that jobs are read, and goes on across restarts.
enum class JobNumber : std::uint32_t {};

/// Names one of a job's outputs for as long as it exists.
enum class OutputId : std::uint16_t { messages = 0 };

struct JobOrigin {
    std::string subsystem{};  ///< such as "CRJE"; empty for the central reader
    std::string owner{};      ///< the userid
    char message_class = 'A'; ///< for a JOB statement with no MSGCLASS

    bool remote() const { return !subsystem.empty(); }
    bool operator==(const JobOrigin&) const = default;
};

enum class JobState : Byte { waiting, executing, ended };

enum class JobEnding : Byte { normal, abend, jcl_error, cancelled, system_failure };

struct JobOutcome {
    JobEnding ending = JobEnding::normal;
    ConditionCode highest_code{};
    AbendCode abend{}; ///< the first, if there was one
    bool steps_bypassed = false;

    /// Every step ran, and returned less than 8.
    bool succeeded() const { return ending == JobEnding::normal && !steps_bypassed && highest_code < ConditionCode{8}; }
    bool operator==(const JobOutcome&) const = default;
};

/// The job management messages, or one SYSOUT data set.
struct JobOutput {
    OutputId id{};
    char output_class = 'A';
    std::string step_name{}; ///< this and the DD name are empty for the messages
    std::string dd_name{};
    dataset::ControlCharacters control = dataset::ControlCharacters::none;
    std::string forms{}; ///< empty for the standard ones

    bool operator==(const JobOutput&) const = default;
};

struct DataSetLocation {
    std::string serial;
    std::string name;

    bool operator==(const DataSetLocation&) const = default;
};

/// A job's entry in the queue.
struct Job {
    static constexpr std::size_t most_subsystem_data = 64;

    JobNumber number{};
    std::string name;
    JobOrigin origin;
    char job_class = 'A';
    char message_class = 'A';
    unsigned priority = 0;
    JobState state = JobState::waiting;
    bool held = false;
    bool cancelled = false;
    bool dump_wanted = false; ///< by whoever cancelled it
    bool purged = false;      ///< while executing: it goes as soon as it has stopped
    JobOutcome outcome;       ///< once it has ended
    /// The messages, then SYSOUT data sets in the order of their DD statements. Empty data sets are dropped.
    std::vector<JobOutput> outputs;
    Bytes subsystem_data;
    /// Data sets that it has made and not yet kept, which a restart must scratch.
    std::vector<DataSetLocation> provisional;

    bool operator==(const Job&) const = default;
};

} // namespace glasshouse::os
