#include "engine/os/jobs/queue/job_queue.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jobs/queue/former_contents.hpp"
#include "engine/os/jobs/queue/queue_file.hpp"
#include "engine/os/jobs/queue/spool.hpp"
#include "engine/os/jobs/session_class.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <set>

namespace glasshouse::os {

namespace {

constexpr unsigned catalog_tracks = 40;

dataset::Volume& queue_volume(dataset::MountedVolumes& volumes) {
    dataset::Volume* const volume = volumes.holding(JobQueue::data_set_name);
    if (volume == nullptr) {
        throw dataset::DataError(fmt::format("{}: no mounted volume has the job queue", JobQueue::data_set_name));
    }
    return *volume;
}

bool runs_before(const Job& job, const Job& other) {
    return job.priority != other.priority ? job.priority > other.priority : job.number < other.number;
}

/// Scratches the data sets whose names start with `prefix`, on every volume, unless they are wanted.
void scratch_spooled(dataset::MountedVolumes& volumes, std::string_view prefix,
                     const std::function<bool(const std::string&)>& wanted) {
    for (const dataset::MountedVolume& mounted : volumes.all()) {
        for (const dataset::DataSet* const data_set : mounted.volume->list(prefix)) {
            if (const std::string name = data_set->name; !wanted(name) && !mounted.volume->tracks().read_only()) {
                mounted.volume->scratch(name);
            }
        }
    }
}

} // namespace

void create_system_data_sets(dataset::Volume& system, dataset::Volume& work, OrdinalDate today) {
    if (dataset::Catalog::create(system, catalog_tracks, today) != dataset::AllocateResult::allocated) {
        throw Error(fmt::format("{}: the catalog cannot be allocated", system.serial()));
    }
    if (QueueFile::create(work, JobQueue::data_set_name, today) != dataset::AllocateResult::allocated) {
        throw Error(fmt::format("{}: the job queue cannot be allocated", work.serial()));
    }
    dataset::Catalog(system).add(JobQueue::data_set_name, work);
}

JobQueue::JobQueue(dataset::MountedVolumes& volumes, std::function<DateTime()> clock)
    : volumes_(volumes), spool_(queue_volume(volumes)), clock_(std::move(clock)) {
    file_ = std::make_unique<QueueFile>(spool_, data_set_name, jobs_);
    recover();
}

JobQueue::~JobQueue() = default;

void JobQueue::recover() {
    std::vector<Job> caught;
    std::set<std::string> prefixes;
    for (const auto& [number, job] : jobs_) {
        prefixes.insert(spool::job_prefix(number));
        if (job.state == JobState::executing) {
            caught.push_back(job);
        }
    }
    const std::size_t prefix_size = spool::job_prefix({}).size();
    scratch_spooled(volumes_, spool::prefix,
                    [&](const std::string& name) { return prefixes.contains(name.substr(0, prefix_size)); });
    for (const Job& job : caught) {
        std::string message =
            fmt::format("IEF450I {} ABEND S2F3 - THE SYSTEM FAILED WHILE THE JOB WAS RUNNING", job.name);
        for (const std::string& name : spool::put_back_former_contents(spool_, job.number, volumes_)) {
            message += fmt::format("\nIEF285I   {:44} PUT BACK AS THE STEP FOUND IT", name);
        }
        end_with_message(job.number, {JobEnding::system_failure, {}, {0x2F3}}, message);
        if (!job.purged) {
            interrupted_.push_back(job.number);
        }
    }
}

const Job* JobQueue::find(JobNumber number) const {
    const auto found = jobs_.find(number);
    return found == jobs_.end() || found->second.purged ? nullptr : &found->second;
}

std::vector<const Job*> JobQueue::jobs() const {
    std::vector<const Job*> all;
    for (const auto& [number, job] : jobs_) {
        if (!job.purged) {
            all.push_back(&job);
        }
    }
    return all;
}

unsigned JobQueue::position(JobNumber number) const {
    const Job* const job = find(number);
    if (job == nullptr || job->state != JobState::waiting) {
        return 0;
    }
    return 1 + static_cast<unsigned>(std::ranges::count_if(jobs_, [job](const auto& pair) {
               const Job& other = pair.second;
               return other.state == JobState::waiting && !other.held && other.job_class == job->job_class &&
                      runs_before(other, *job);
           }));
}

bool JobQueue::change(JobNumber number, const std::function<bool(Job&)>& edit) {
    const Job* const found = find(number);
    if (found == nullptr) {
        return false;
    }
    Job changed = *found;
    return edit(changed) && store(changed);
}

bool JobQueue::cancel(JobNumber number, bool dump) {
    if (!change(number, [dump](Job& job) {
            job.dump_wanted = dump;
            job.cancelled = true;
            return job.state != JobState::ended;
        })) {
        return false;
    }
    if (const Job& job = entry(number); job.state == JobState::waiting) {
        end_with_message(number, {JobEnding::cancelled}, fmt::format("IEF452I {} JOB NOT RUN - CANCELLED", job.name));
    } else {
        wake();
    }
    return true;
}

bool JobQueue::purge(JobNumber number) {
    const Job* const found = find(number);
    if (found == nullptr) {
        return false;
    }
    if (found->state != JobState::executing) {
        remove(number);
        return true;
    }
    change(number, [](Job& job) {
        job.cancelled = true;
        job.purged = true;
        return true;
    });
    wake();
    return true;
}

bool JobQueue::set_held(JobNumber number, bool held) {
    const bool changed = change(number, [held](Job& job) {
        job.held = held;
        return job.state == JobState::waiting;
    });
    wake();
    return changed;
}

bool JobQueue::reset(JobNumber number, char job_class, unsigned priority) {
    const bool changed = change(number, [=](Job& job) {
        job.job_class = job_class;
        job.priority = priority;
        return job.state == JobState::waiting;
    });
    wake();
    return changed;
}

void JobQueue::hold_classes(std::string classes) {
    held_classes_ = std::move(classes);
    wake();
}

bool JobQueue::set_subsystem_data(JobNumber number, ByteView data) {
    if (data.size() > Job::most_subsystem_data) {
        throw Error(fmt::format("a job's entry cannot hold {} bytes of subsystem data", data.size()));
    }
    return change(number, [data](Job& job) {
        job.subsystem_data.assign(data.begin(), data.end());
        return true;
    });
}

std::optional<OutputReader> JobQueue::read_output(JobNumber number, OutputId output, OutputPosition start) const {
    const Job* const job = find(number);
    if (job == nullptr || job->state != JobState::ended ||
        std::ranges::count(job->outputs, output, &JobOutput::id) == 0) {
        return std::nullopt;
    }
    return OutputReader(spool_, spool::output_name(number, output), start);
}

bool JobQueue::delete_output(JobNumber number, OutputId output) {
    const bool listed = change(number, [output](Job& job) {
        return job.state == JobState::ended &&
               std::erase_if(job.outputs, [output](const JobOutput& held) { return held.id == output; }) > 0;
    });
    if (listed) {
        spool_.scratch(spool::output_name(number, output));
    }
    return listed;
}

bool JobQueue::set_output_class(JobNumber number, OutputId output, char output_class) {
    return change(number, [=](Job& job) {
        const auto found = std::ranges::find(job.outputs, output, &JobOutput::id);
        if (job.state != JobState::ended || found == job.outputs.end()) {
            return false;
        }
        found->output_class = output_class;
        return true;
    });
}

void JobQueue::on_job_ended(const std::string& listener_name, Listener listener) {
    if (listener) {
        listeners_[listener_name] = std::move(listener);
    } else {
        listeners_.erase(listener_name);
    }
}

std::optional<JobNumber> JobQueue::take_number() {
    return file_->has_room() ? std::optional(file_->take_number()) : std::nullopt;
}

bool JobQueue::store(const Job& job) {
    if (!file_->store(job)) {
        return false;
    }
    jobs_[job.number] = job;
    return true;
}

const Job* JobQueue::select(std::string_view classes) {
    std::set<std::string_view> executing;
    for (const auto& [number, job] : jobs_) {
        if (job.state == JobState::executing && job.job_class != session_class) {
            executing.insert(job.name);
        }
    }
    const Job* best = nullptr;
    for (const auto& [number, job] : jobs_) {
        const std::size_t rank = classes.find(job.job_class);
        if (job.state != JobState::waiting || job.held || rank == std::string_view::npos ||
            held_classes_.find(job.job_class) != std::string::npos || executing.contains(job.name)) {
            continue;
        }
        if (best == nullptr || rank < classes.find(best->job_class) ||
            (job.job_class == best->job_class && runs_before(job, *best))) {
            best = &job;
        }
    }
    if (best != nullptr) {
        Job started = *best;
        started.state = JobState::executing;
        store(started);
    }
    return best;
}

void JobQueue::end(JobNumber number, const JobOutcome& outcome) {
    Job job = entry(number);
    reservations_.release(number);
    if (job.state == JobState::executing) {
        wake();
    }
    scratch_provisional(job);
    if (job.purged) {
        remove(number);
        return;
    }
    job.state = JobState::ended;
    job.held = false;
    job.outcome = outcome;
    std::erase_if(job.outputs, [&](const JobOutput& output) {
        const dataset::DataSet* const data_set = spool_.find(spool::output_name(number, output.id));
        return data_set == nullptr || data_set->tracks_used() == 0;
    });
    std::set<std::string> kept;
    for (const JobOutput& output : job.outputs) {
        spool_.release_unused(*kept.insert(spool::output_name(number, output.id)).first);
    }
    scratch_spooled(volumes_, spool::job_prefix(number), [&](const std::string& name) { return kept.contains(name); });
    store(job);

    // A listener may purge the job, or change the listeners.
    for (const auto& [name, listener] : std::map(listeners_)) {
        if (const Job* const current = find(number); current != nullptr && listeners_.contains(name)) {
            listener(Job(*current));
        }
    }
}

void JobQueue::wake() const {
    if (wake_) {
        wake_();
    }
}

void JobQueue::end_with_message(JobNumber number, const JobOutcome& outcome, std::string_view message) {
    try {
        spool::MessageWriter messages(spool_, number);
        for (const std::string_view line : split(message, '\n')) {
            messages.write(line);
        }
        messages.flush();
    } catch (const dataset::DataError&) {
        // The job must still leave the queue; whoever reads its messages meets the same fault.
    }
    end(number, outcome);
}

void JobQueue::remove(JobNumber number) {
    scratch_spooled(volumes_, spool::job_prefix(number), [](const std::string& /*name*/) { return false; });
    file_->erase(number);
    jobs_.erase(number);
}

void JobQueue::scratch_provisional(Job& job) {
    for (const DataSetLocation& location : job.provisional) {
        if (dataset::Volume* const volume = volumes_.find(location.serial);
            volume != nullptr && !volume->tracks().read_only()) {
            volume->scratch(location.name);
        }
    }
    job.provisional.clear();
}

} // namespace glasshouse::os
