#include "engine/os/supervisor/system.hpp"

#include "engine/core/text.hpp"
#include "engine/os/execution/job_step.hpp"
#include "engine/os/supervisor/system_pack.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

System::System(const Installation& installation, Clock& clock, media::PackStore& store, s360::Storage& storage,
               std::function<void()> signal)
    : clock_(clock), dispatcher_(clock, store, std::move(signal)), io_(storage),
      console_(dispatcher_, io_.unit(console_unit), [this](std::string_view line) { master_.command(line); }),
      programs_(clock, storage, dispatcher_, console_), volumes_(mount_all(installation)), residence_(catalog_volume()),
      catalog_(residence_), jobs_(volumes_, [this] { return now(); }),
      initiator_(
          jobs_, catalog_,
          {.console = [this](const std::string& message) { console_.write(message); },
           .find_program = [this](std::string_view name) { return make_job_step(programs_, initiator_task_, name); },
           .in_use = [this](std::string_view name) { return master_.in_use(name); }}),
      initiator_task_(dispatcher_, [this] { run_initiator(); }),
      reader_(dispatcher_, io_.unit(reader_unit), jobs_, console_, installation),
      writer_(dispatcher_, io_, jobs_, console_), master_(*this, installation.procedures) {
    for (dataset::Volume* volume : {&residence_, &jobs_.spool()}) {
        if (volume->tracks().read_only()) {
            throw Error(
                fmt::format("{} is write-protected, and the system must write on it", to_utf8(volume->serial())));
        }
    }
    jobs_.on_work([this] { initiator_task_.post(); });
    jobs_.on_job_ended("system", [this, tell = installation.job_ended](const Job& job) {
        writer_.look_for_work();
        if (tell) {
            tell(job);
        }
    });
    initiator_task_.post();

    console_.write("IEA101I GLASSHOUSE OPERATING SYSTEM LOADED");
    for (const std::string& fault : mount_faults_) {
        console_.write(fault);
    }
    for (const JobNumber number : jobs_.interrupted()) {
        console_.write(fmt::format("IEF421I {} WAS EXECUTING AT THE SYSTEM FAILURE", jobs_.entry(number).name));
    }
    console_.write("IEE101A READY");
    for (const std::string& command : installation.automatic_commands) {
        console_.enter(command);
    }
}

dataset::MountedVolumes System::mount_all(const Installation& installation) {
    dataset::MountedVolumes volumes;
    for (const MountedPack& mounted : installation.packs) {
        if (const auto fault = bring_online(mounted, volumes)) {
            mount_faults_.push_back(*fault);
        }
    }
    return volumes;
}

std::optional<std::string> System::bring_online(const MountedPack& mounted, dataset::MountedVolumes& volumes) {
    try {
        volumes.mount(mounted.unit, tracks_.try_emplace(mounted.unit, mounted, dispatcher_).first->second, mounted.use);
        return std::nullopt;
    } catch (const Error& fault) {
        return fmt::format("IEA212I {} OFFLINE, {}", mounted.unit.text(), to_upper(fault.what()));
    }
}

void System::mount(const MountedPack& mounted) {
    const auto fault = bring_online(mounted, volumes_);
    console_.write(fault ? *fault
                         : fmt::format("IEE302I {} ONLINE, VOLUME {}", mounted.unit.text(),
                                       printable(volumes_.at(mounted.unit)->serial())));
}

void System::unmount(UnitAddress unit) {
    if (const dataset::Volume* volume = volumes_.at(unit)) {
        console_.write(fmt::format("IEF234E K {},{}", unit.text(), printable(volume->serial())));
    }
    volumes_.unmount(unit);
    tracks_.erase(unit);
}

std::optional<std::string> System::need_for(UnitAddress unit) const {
    const dataset::Volume* volume = volumes_.at(unit);
    if (volume == nullptr) {
        return std::nullopt;
    }
    if (volume == &residence_ || volume == &jobs_.spool()) {
        return fmt::format("the running system keeps its {} there", volume == &residence_ ? "catalog" : "job queue");
    }
    if (const auto job = initiator_.current_job(); job && initiator_.uses(*volume)) {
        return fmt::format("job {} is using it", to_utf8(jobs_.entry(*job).name));
    }
    for (const dataset::DataSet* data_set : volume->list()) {
        // A user can open a library at any moment.
        if (master_.in_use(data_set->name) ||
            (master_.started("CRJE") != nullptr && data_set->name.starts_with("CRJE.LIB."))) {
            return fmt::format("CRJE needs {} until it is stopped with P CRJE", to_utf8(data_set->name));
        }
    }
    return std::nullopt;
}

bool System::using_data_set(std::string_view name) const {
    return name == dataset::Catalog::data_set_name || name == JobQueue::data_set_name || master_.in_use(name) ||
           initiator_.uses(name);
}

dataset::Volume& System::catalog_volume() {
    // The system pack comes before any 2311 that a user has brought with a catalog of its own.
    for (const auto& mounted : volumes_.all()) {
        dataset::Volume& volume = *mounted.volume;
        if (volume.find(dataset::Catalog::data_set_name) != nullptr && is_system_pack(volume.tracks())) {
            return volume;
        }
    }
    throw Error("no mounted pack has both the resident stub and a catalog");
}

dataset::Volume* System::locate(std::string_view data_set_name) {
    const auto serial = catalog_.locate(data_set_name);
    dataset::Volume* volume = serial ? volumes_.find(*serial) : nullptr;
    return volume != nullptr && volume->find(data_set_name) != nullptr ? volume : nullptr;
}

void System::run_initiator() {
    const bool may_run = !closing_ || initiator_.current_job();
    if (may_run && initiator_task_.caught_up() && initiator_.run() != WorkState::wait) {
        initiator_task_.post();
    }
}

void System::close_down() {
    closing_ = true;
    programs_.close_down();
    master_.stop_all();
}

} // namespace glasshouse::os
