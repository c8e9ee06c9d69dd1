#pragma once

#include "engine/dataset/catalog.hpp"
#include "engine/os/execution/program_dispatcher.hpp"
#include "engine/os/jobs/initiator.hpp"
#include "engine/os/jobs/job_queue.hpp"
#include "engine/os/supervisor/booked_tracks.hpp"
#include "engine/os/supervisor/master_scheduler.hpp"
#include "engine/os/units/card_input.hpp"
#include "engine/os/units/operator_console.hpp"
#include "engine/os/units/output_writer.hpp"

#include <map>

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
    dataset::MountedVolumes& volumes() { return volumes_; }
    dataset::Catalog& catalog() { return catalog_; }
    JobQueue& jobs() { return jobs_; }
    OutputWriter& writer() { return writer_; }
    const Initiator& initiator() const { return initiator_; }

    /// The volume that holds a cataloged data set; null if it is not cataloged or not mounted.
    dataset::Volume* locate(std::string_view data_set_name);
    /// Null unless it has been started.
    Subsystem* subsystem(std::string_view name) const { return master_.started(name); }
    void subsystem_finished() { master_.reap(); }

    /// Reads the label and VTOC of a pack that has just been mounted, and tells the operator.
    void mount(const MountedPack& mounted);
    /// The pack must not be needed.
    void unmount(UnitAddress unit);
    /// Why the pack on a drive must stay there and stay writable, in words for the user; nothing if it need not.
    std::optional<std::string> need_for(UnitAddress unit) const;
    /// Whether the system, a subsystem or the running job has the data set open.
    bool using_data_set(std::string_view name) const;

    /// Stops the subsystems, and starts no more jobs.
    void close_down();
    bool closed_down() const { return closing_ && !master_.has_subsystems() && quiet(); }
    /// No card, job, listing or message is under way.
    bool idle() const { return quiet() && reader_.idle() && writer_.idle(); }

private:
    dataset::MountedVolumes mount_all(const Installation& installation);
    /// Gives the operator's message if the pack cannot be used.
    std::optional<std::string> bring_online(const MountedPack& mounted, dataset::MountedVolumes& volumes);
    dataset::Volume& catalog_volume();
    void run_initiator();
    bool quiet() const { return dispatcher_.idle() && console_.idle() && !initiator_.current_job(); }

    Clock& clock_;
    Dispatcher dispatcher_;
    IoSupervisor io_;
    OperatorConsole console_;
    ProgramDispatcher programs_;
    std::vector<std::string> mount_faults_;
    std::map<UnitAddress, BookedTracks> tracks_;
    dataset::MountedVolumes volumes_;
    dataset::Volume& residence_;
    dataset::Catalog catalog_;
    JobQueue jobs_;
    Initiator initiator_;
    Task initiator_task_;
    CardInput reader_;
    OutputWriter writer_;
    MasterScheduler master_;
    bool closing_ = false;
};

} // namespace glasshouse::os
