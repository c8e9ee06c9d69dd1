#pragma once

#include "engine/dataset/catalog.hpp"
#include "engine/dataset/mounted_volumes.hpp"
#include "engine/os/jobs/allocation/reservations.hpp"
#include "engine/os/jobs/job.hpp"
#include "engine/os/jobs/output_reader.hpp"

#include <functional>

namespace glasshouse::os {

class QueueFile;

/// A VTOC of this size on the work pack has room for the data sets of a full queue.
inline constexpr unsigned work_vtoc_tracks = 99;

/// On newly initialised volumes, which may be the same one: SYSCTLG on the system volume, and SYS1.SYSJOBQE,
/// cataloged, on the work volume. Throws Error if they do not fit.
void create_system_data_sets(dataset::Volume& system, dataset::Volume& work, OrdinalDate today);

/// The jobs in the system, kept in SYS1.SYSJOBQE, and their data sets on the same volume.
/// Every call leaves the packs ready for a commit. A call that names a job or output that is gone returns false.
class JobQueue {
public:
    static constexpr std::string_view data_set_name = "SYS1.SYSJOBQE";
    using Listener = std::function<void(const Job&)>;

    /// Finds the queue among the volumes, or throws dataset::DataError. A job that was executing is ended as a
    /// `system_failure` with its output kept, and data sets that belong to no job are scratched. No listener hears
    /// of that: a subsystem looks through `jobs` when it starts.
    JobQueue(dataset::MountedVolumes& volumes, std::function<DateTime()> clock);
    ~JobQueue();
    JobQueue(const JobQueue&) = delete;
    JobQueue& operator=(const JobQueue&) = delete;

    /// Null if there is none. The pointer is good until the job is purged.
    const Job* find(JobNumber number) const;
    /// By number.
    std::vector<const Job*> jobs() const;
    /// A waiting job's place among those of its class, from 1; otherwise 0.
    unsigned position(JobNumber number) const;
    /// The jobs that the restart found executing.
    const std::vector<JobNumber>& interrupted() const { return interrupted_; }

    /// A waiting job ends at once, and an executing one at its initiator's next call. Output so far is kept.
    /// False if it has already ended.
    bool cancel(JobNumber number, bool dump = false);
    /// Removes a job in any state, with its output. No listener hears of it.
    bool purge(JobNumber number);
    /// For a waiting job.
    bool set_held(JobNumber number, bool held);
    bool reset(JobNumber number, char job_class, unsigned priority);
    /// No job of these classes is started. This lasts until the next load.
    const std::string& held_classes() const { return held_classes_; }
    void hold_classes(std::string classes);
    /// Throws Error if it is longer than Job::most_subsystem_data.
    bool set_subsystem_data(JobNumber number, ByteView data);

    /// These three are for jobs that have ended. A job stays, even with no output left, until it is purged.
    std::optional<OutputReader> read_output(JobNumber number, OutputId output, OutputPosition start = {}) const;
    bool delete_output(JobNumber number, OutputId output);
    bool set_output_class(JobNumber number, OutputId output, char output_class);

    /// Every listener hears of every job that ends, and may call the queue. An empty function removes the listener.
    void on_job_ended(const std::string& listener_name, Listener listener);
    /// Called when an initiator that waits may have something to do. It must not run the initiator itself.
    void on_work(std::function<void()> wake) { wake_ = std::move(wake); }

    // For readers and initiators.

    dataset::MountedVolumes& volumes() const { return volumes_; }
    dataset::Volume& spool() const { return spool_; }
    DataSetReservations& reservations() { return reservations_; }
    const DataSetReservations& reservations() const { return reservations_; }
    DateTime now() const { return clock_(); }
    /// Nothing, if the queue is full.
    std::optional<JobNumber> take_number();
    /// Writes a new or changed entry. False, with nothing changed, if the queue has no room for it.
    bool store(const Job& job);
    /// Marks as executing the first waiting job of the first of these classes that has one, passing over any
    /// that has the name of one that is executing.
    const Job* select(std::string_view classes);
    /// Scratches what the job no longer needs, and tells the listeners.
    void end(JobNumber number, const JobOutcome& outcome);
    void end_with_message(JobNumber number, const JobOutcome& outcome, std::string_view message);
    /// Includes a job that is purged but still executing.
    const Job& entry(JobNumber number) const { return jobs_.at(number); }
    void wake() const;

private:
    bool change(JobNumber number, const std::function<bool(Job&)>& edit);
    void remove(JobNumber number);
    void scratch_provisional(Job& job);
    void recover();

    dataset::MountedVolumes& volumes_;
    dataset::Volume& spool_;
    std::function<DateTime()> clock_;
    std::unique_ptr<QueueFile> file_;
    std::map<JobNumber, Job> jobs_;
    std::vector<JobNumber> interrupted_;
    std::map<std::string, Listener> listeners_;
    std::string held_classes_;
    DataSetReservations reservations_;
    std::function<void()> wake_;
};

} // namespace glasshouse::os
