#pragma once

#include "engine/os/supervisor/initiators.hpp"
#include "engine/tso/session/logon.hpp"

namespace glasshouse::tso {

constexpr std::string_view subsystem_name = "TSO";
/// What waits for the OUTPUT command.
constexpr char held_class = 'T';

unsigned job_id(const os::Job& job);
/// Such as "ANNA(JOB00012)".
std::string job_label(const os::Job& job);
/// Such as "HIGHEST CODE 4" or "ABEND S0C7".
std::string outcome_text(const os::JobOutcome& outcome);

/// Keeps the job's output of the held class from the writers.
void claim_held_output(os::JobQueue& queue, os::JobNumber number);
/// Once a job has ended and none is left, it goes as soon as the writers have done with the rest.
void release_if_none_held(os::JobQueue& queue, os::JobNumber number);

/// A user's session as the job that runs the logon procedure. The destructor writes nothing.
class SessionJob {
public:
    /// Throws Error if the queue has no room.
    SessionJob(Session& session, os::Task& task, const LogonRequest& request);

    static bool is_one(const os::Job& job);
    /// Those of sessions that a system failure ended, and of jobs that ended while TSO was stopped.
    static void clear_remains(os::System& system);

    /// One step of the task. False once the job has ended, and the user has been told of anything wrong.
    bool run();
    void cancel();
    os::JobNumber number() const { return number_; }

private:
    void report(const os::Job& job);

    Session& session_;
    os::JobNumber number_;
    os::Initiators::Foreground initiator_;
};

} // namespace glasshouse::tso
