#include "engine/os/jobs/initiator.hpp"

#include "engine/os/jobs/job_run.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

Initiator::Initiator(JobQueue& queue, dataset::Catalog& catalog, InitiatorOptions options)
    : queue_(queue), catalog_(catalog), options_(std::move(options)) {}

Initiator::~Initiator() = default;

void Initiator::adopt(JobNumber number) {
    job_ = std::make_unique<JobRun>(queue_, catalog_, options_, number);
}

WorkState Initiator::run() {
    const Job* const entry = job_ ? &queue_.entry(job_->number()) : queue_.select(options_.classes);
    if (entry == nullptr) {
        return WorkState::wait;
    }
    const JobNumber number = entry->number;
    try {
        if (!job_) {
            job_ = std::make_unique<JobRun>(queue_, catalog_, options_, number);
        }
        if (const WorkState state = job_->run(); state != WorkState::done) {
            return state;
        }
    } catch (const dataset::DataError& error) {
        // The job's own JCL or messages are damaged, which must not stop the jobs behind it.
        job_.reset();
        const std::string message = fmt::format("IEF450I {} ABEND S0B0 - {}", entry->name, spool::printable(error));
        if (options_.console) {
            options_.console(message);
        }
        queue_.end_with_message(number, {JobEnding::system_failure, {}, {0x0B0}}, message);
        return WorkState::done;
    }
    const JobOutcome outcome = job_->outcome();
    job_.reset();
    queue_.end(number, outcome);
    return WorkState::done;
}

std::optional<JobNumber> Initiator::current_job() const {
    return job_ ? std::optional(job_->number()) : std::nullopt;
}

bool Initiator::ending_job() const {
    return job_ && job_->ending();
}

bool Initiator::uses(const dataset::Volume& volume) const {
    return job_ && job_->holds(volume);
}

std::string Initiator::current_step() const {
    return job_ ? job_->step_name() : std::string();
}

} // namespace glasshouse::os
