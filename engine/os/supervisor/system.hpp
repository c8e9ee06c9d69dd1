#pragma once

#include "engine/dataset/catalog.hpp"
#include "engine/os/execution/program_dispatcher.hpp"
#include "engine/os/jobs/queue/job_queue.hpp"
#include "engine/os/supervisor/disk_units.hpp"
#include "engine/os/supervisor/initiators.hpp"
#include "engine/os/supervisor/master_scheduler.hpp"
#include "engine/os/units/card_input.hpp"
#include "engine/os/units/operator_console.hpp"
#include "engine/os/units/output_writer.hpp"

namespace glasshouse::os {

/// The operating system, from the stub's signing on until the next reset. Destroying it is a crash.
class System {
public:
    /// Throws Error if the packs do not hold a catalog and a job queue.
    System(const Installation& installation, Clock& clock, media::PackStore& store, s360::Storage& storage,
           std::function<void()> signal);

    DateTime now() const { return clock_.date_time(); }
    Time time() const { return clock_.now(); }
    dataset::Volume& residence() { return residence_; }
    Dispatcher& dispatcher() { return dispatcher_; }
    IoSupervisor& io() { return io_; }
    ProgramDispatcher& programs() { return programs_; }
    OperatorConsole& console() { return console_; }
    dataset::MountedVolumes& volumes() { return disks_.volumes(); }
    DiskUnits& disks() { return disks_; }
    dataset::Catalog& catalog() { return catalog_; }
    JobQueue& jobs() { return jobs_; }
    OutputWriter& writer() { return writer_; }
    CardInput& reader() { return reader_; }
    Initiators& initiators() { return initiators_; }
    /// Whether the operator is told as each job starts and ends.
    void show_job_names(bool shown) { job_names_ = shown; }

    /// The volume that holds a cataloged data set; null if it is not cataloged or not mounted.
    dataset::Volume* locate(std::string_view data_set_name);
    /// Null unless it has been started.
    Subsystem* subsystem(std::string_view name) const { return master_.started(name); }
    std::vector<std::string> subsystem_names() const { return master_.started_names(); }
    void subsystem_finished() { master_.reap(); }

    /// Reads the label and VTOC of a pack that has just been mounted, and tells the operator.
    void mount(const MountedPack& mounted);
    /// The pack must not be needed.
    void unmount(UnitAddress unit);
    /// Why the pack on a drive must stay there and stay writable, in words for the user; nothing if it need not.
    std::optional<std::string> need_for(UnitAddress unit) const;
    /// Whether the system, a subsystem or a running job has the data set open.
    bool using_data_set(std::string_view name) const;

    /// Stops the subsystems, and starts no more jobs.
    void close_down();
    bool closed_down() const { return closing_ && !master_.has_subsystems() && quiet(); }
    /// No card, job, listing or message is under way.
    bool idle() const { return quiet() && reader_.idle() && writer_.idle(); }

private:
    dataset::Volume& catalog_volume();
    void tell_of_job(const std::string& message);
    bool quiet() const { return dispatcher_.idle() && console_.idle() && !initiators_.busy(); }

    Clock& clock_;
    Dispatcher dispatcher_;
    IoSupervisor io_;
    OperatorConsole console_;
    ProgramDispatcher programs_;
    DiskUnits disks_;
    dataset::Volume& residence_;
    dataset::Catalog catalog_;
    JobQueue jobs_;
    Initiators initiators_;
    CardInput reader_;
    OutputWriter writer_;
    MasterScheduler master_;
    bool job_names_ = true;
    bool closing_ = false;
};

} // namespace glasshouse::os
