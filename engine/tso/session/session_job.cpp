#include "engine/tso/session/session_job.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/jobs/input_reader.hpp"
#include "engine/os/jobs/session_class.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

os::JobNumber enqueue(os::System& system, const LogonRequest& request) {
    std::optional<os::Job> entry;
    os::InputReader reader(system.jobs(), {std::string(subsystem_name), request.userid, held_class},
                           {.enqueued = [&entry](const os::Job& job) { entry = job; }});
    reader.feed(fmt::format("//{:8} JOB MSGLEVEL=(0,0){}", request.userid,
                            request.region == 0 ? "" : fmt::format(",REGION={}K", request.region)));
    reader.feed(fmt::format("//{0:8} EXEC {0}", request.procedure));
    reader.finish();
    if (!entry) {
        throw Error("the job queue is full");
    }
    entry->job_class = os::session_class;
    entry->state = os::JobState::executing;
    system.jobs().store(*entry);
    claim_held_output(system.jobs(), entry->number);
    return entry->number;
}

/// What the session has written to SYSOUT stays.
void drop_messages(os::System& system, os::JobNumber number) {
    system.jobs().delete_output(number, os::OutputId::messages);
    release_if_none_held(system.jobs(), number);
    system.writer().look_for_work();
}

/// The lines that every job has, and those of its JCL.
bool is_routine(std::string_view line) {
    constexpr std::array starts{"//", "XX", "IEF37", "IEF142I", "IEF23", "IEF285I", "IEF272I", "IEF653I"};
    return std::ranges::any_of(starts, [line](std::string_view start) { return line.starts_with(start); });
}

} // namespace

void claim_held_output(os::JobQueue& queue, os::JobNumber number) {
    queue.set_subsystem_data(number, Bytes{ebcdic::encode(held_class)});
}

void release_if_none_held(os::JobQueue& queue, os::JobNumber number) {
    const os::Job* const job = queue.find(number);
    if (job == nullptr || job->state != os::JobState::ended) {
        return;
    }
    if (job->outputs.empty()) {
        queue.purge(number);
    } else if (std::ranges::count(job->outputs, held_class, &os::JobOutput::output_class) == 0) {
        queue.set_subsystem_data(number, {});
    }
}

unsigned job_id(const os::Job& job) {
    return static_cast<unsigned>(job.number) % 100'000;
}

std::string job_label(const os::Job& job) {
    return fmt::format("{}({}{:05})", job.name, SessionJob::is_one(job) ? "TSU" : "JOB", job_id(job));
}

std::string outcome_text(const os::JobOutcome& outcome) {
    switch (outcome.ending) {
    case os::JobEnding::normal:
        return fmt::format("HIGHEST CODE {}", static_cast<unsigned>(outcome.highest_code));
    case os::JobEnding::jcl_error:
        return "JCL ERROR";
    case os::JobEnding::cancelled:
        return "CANCELLED";
    default:
        return "ABEND " + outcome.abend.text();
    }
}

SessionJob::SessionJob(Session& session, os::Task& task, const LogonRequest& request)
    : session_(session), number_(enqueue(session.users().system(), request)),
      initiator_(session.users().system().initiators(), task, session, number_) {}

bool SessionJob::is_one(const os::Job& job) {
    return job.job_class == os::session_class;
}

void SessionJob::clear_remains(os::System& system) {
    for (const os::Job* const job : system.jobs().jobs()) {
        if (is_one(*job) && job->state == os::JobState::ended) {
            drop_messages(system, job->number);
        } else if (job->origin.subsystem == subsystem_name) {
            release_if_none_held(system.jobs(), job->number);
        }
    }
}

bool SessionJob::run() {
    if (initiator_.run()) {
        return true;
    }
    os::JobQueue& queue = session_.users().system().jobs();
    if (const os::Job* const job = queue.find(number_)) {
        report(*job);
        drop_messages(session_.users().system(), number_);
    }
    return false;
}

void SessionJob::cancel() {
    session_.users().system().jobs().cancel(number_);
}

void SessionJob::report(const os::Job& job) {
    if (job.outcome.ending == os::JobEnding::cancelled) {
        session_.put_line("YOUR SESSION HAS BEEN CANCELLED");
    } else if (job.outcome.ending != os::JobEnding::normal) {
        auto messages = session_.users().system().jobs().read_output(number_, os::OutputId::messages);
        while (const auto line = messages ? messages->next() : std::nullopt) {
            if (!is_routine(line->text)) {
                session_.put_line(line->text);
            }
        }
    }
}

} // namespace glasshouse::tso
