#include "engine/os/supervisor/system.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system_pack.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

System::System(const Installation& installation, Clock& clock, media::PackStore& store, s360::Storage& storage,
               std::function<void()> signal)
    : clock_(clock), dispatcher_(clock, store, std::move(signal)), io_(storage),
      console_(dispatcher_, io_.unit(console_unit), [this](std::string_view line) { master_.command(line); }),
      programs_(clock, storage, dispatcher_, console_, installation.step_extension),
      disks_(dispatcher_, installation.packs), residence_(catalog_volume()), catalog_(residence_),
      jobs_(volumes(), [this] { return now(); }),
      initiators_(programs_, jobs_, catalog_,
                  {.console = [this](const std::string& message) { tell_of_job(message); },
                   .in_use = [this](std::string_view name) { return master_.in_use(name); },
                   .is_user = [this, ask = installation.is_user](
                                  std::string_view userid) { return ask && ask(*this, userid); }},
                  installation.programs),
      reader_(dispatcher_, io_.unit(reader_unit), jobs_, console_, installation),
      writer_(dispatcher_, io_, jobs_, console_, installation.separator_pages),
      master_(*this, installation.procedures) {
    for (dataset::Volume* volume : {&residence_, &jobs_.spool()}) {
        if (volume->tracks().read_only()) {
            throw Error(
                fmt::format("{} is write-protected, and the system must write on it", to_utf8(volume->serial())));
        }
    }
    jobs_.on_work([this] { initiators_.wake(); });
    jobs_.on_job_ended("system", [this, tell = installation.job_ended](const Job& job) {
        writer_.look_for_work();
        if (tell) {
            tell(job);
        }
    });
    for (unsigned count = 0; count < installation.initiators; ++count) {
        initiators_.start({}, std::string(Initiators::all_classes));
    }

    console_.write("IEA101I GLASSHOUSE OPERATING SYSTEM LOADED");
    for (const std::string& fault : disks_.first_faults()) {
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

void System::mount(const MountedPack& mounted) {
    console_.write(disks_.pack_arrived(mounted));
}

void System::unmount(UnitAddress unit) {
    console_.write(disks_.pack_leaving(unit));
}

std::optional<std::string> System::need_for(UnitAddress unit) const {
    const dataset::Volume* volume = disks_.volumes().at(unit);
    if (volume == nullptr) {
        return std::nullopt;
    }
    if (volume == &residence_ || volume == &jobs_.spool()) {
        return fmt::format("the running system keeps its {} there", volume == &residence_ ? "catalog" : "job queue");
    }
    if (const auto job = initiators_.user_of(*volume)) {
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
           jobs_.reservations().held(name);
}

dataset::Volume& System::catalog_volume() {
    // The system pack comes before any 2311 that a user has brought with a catalog of its own.
    for (const auto& mounted : volumes().all()) {
        dataset::Volume& volume = *mounted.volume;
        if (volume.find(dataset::Catalog::data_set_name) != nullptr && is_system_pack(volume.tracks())) {
            return volume;
        }
    }
    throw Error("no mounted pack has both the resident stub and a catalog");
}

dataset::Volume* System::locate(std::string_view data_set_name) {
    const auto serial = catalog_.locate(data_set_name);
    dataset::Volume* volume = serial ? volumes().find(*serial) : nullptr;
    return volume != nullptr && volume->find(data_set_name) != nullptr ? volume : nullptr;
}

void System::tell_of_job(const std::string& message) {
    if (job_names_ || !(message.starts_with("IEF403I") || message.starts_with("IEF404I"))) {
        console_.write(message);
    }
}

void System::close_down() {
    closing_ = true;
    initiators_.modify("INIT", {});
    programs_.close_down();
    master_.stop_all();
}

} // namespace glasshouse::os
