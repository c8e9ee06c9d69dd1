#include "engine/site/room.hpp"

#include "engine/core/overloaded.hpp"
#include "engine/crje/control_table.hpp"
#include "engine/crje/crje.hpp"
#include "engine/crje/initialization_utility.hpp"
#include "engine/os/supervisor/supervisor.hpp"
#include "engine/os/supervisor/system.hpp"
#include "engine/rje/rje.hpp"
#include "engine/site/attached_files.hpp"
#include "engine/site/control_panel.hpp"
#include "engine/site/disks/disk_drives.hpp"
#include "engine/site/progress.hpp"
#include "engine/site/station/station.hpp"
#include "engine/site/station/station_units.hpp"
#include "engine/site/system34/system34.hpp"
#include "engine/site/unit_record/unit_record.hpp"
#include "engine/site/users.hpp"
#include "engine/tso/tso.hpp"

#include <algorithm>

namespace glasshouse::site {

struct Room::Equipment : Floor {
    Equipment(const std::filesystem::path& folder, RoomOptions given) : Floor(folder, std::move(given)) {
        os::Installation installation;
        check_attached_files(options.attachments, options.machines);
        if (station_alone()) {
            const std::string_view own = options.machines == Machines::ibm1130 ? station_line_name : system34_line_name;
            std::erase_if(settings.plugs, [own](const Attachment& each) { return each.jack != own; });
        }
        disks.emplace(*this, installation);
        users.emplace(*this, *disks);
        unit_record.emplace(*this);
        installation.procedures.push_back(rje::procedure(settings.rje));
        const auto running = std::make_shared<tso::Users*>();
        installation.procedures.push_back(tso::procedure(settings.tso, running));
        installation.step_extension = tso::step_extension(running);
        installation.is_user = tso::is_user;
        installation.procedures.push_back(crje::procedure(settings.crje));
        installation.programs.emplace("IHKINT", crje::make_initialization_utility);
        if (options.start_subsystems) {
            installation.automatic_commands = {"S RJE", "S TSO", "S CRJE"};
        }
        if (options.adjust) {
            options.adjust(installation);
        }
        supervisor = &own_supervisor.emplace(machine, clock, store, std::move(installation));
        if (options.machines == Machines::ibm1130 || options.machines == Machines::all) {
            station.emplace(*this);
        }
        if (options.machines == Machines::system34 || options.machines == Machines::all) {
            system34.emplace(*this);
        }
        if (options.machines == Machines::all) {
            station->plug_into(lines.at(station_cable));
            system34->plug_into(lines.at(system34_cable));
        }
        for (const std::string& warning : store.warnings()) {
            events.emplace_back(view::Notice{warning});
        }
    }

    bool station_alone() const {
        return options.machines == Machines::ibm1130 || options.machines == Machines::system34;
    }

    void flushed() {
        told_durable = store.durable();
        supervisor->flushed();
        if (system34) {
            system34->flushed();
        }
    }

    void press(view::Model50Button button) {
        if (button == view::Model50Button::power_on && !machine.powered()) {
            unit_record->powering_on();
        }
        if (auto notice = panel.press(button)) {
            events.emplace_back(view::Notice{std::move(*notice)});
        }
        if (ControlPanel::resets(button)) {
            wiring.console().machine_reset();
            load_failure_told = false;
            system_failure.clear();
            load_pressed = button == view::Model50Button::load && machine.powered();
        }
    }

    ControlPanel panel{machine};
    Lines wiring{*this};
    std::optional<DiskDrives> disks;
    std::optional<Users> users;
    std::optional<UnitRecord> unit_record;
    std::optional<os::Supervisor> own_supervisor;
    std::optional<Station> station;
    std::optional<System34> system34;
    media::CommitNumber told_durable{};
    bool load_pressed = false; ///< and nothing has reset the machine since
    std::string system_failure;
    bool load_failure_told = false;
};

Room::Room(const std::filesystem::path& site, RoomOptions options)
    : equipment_(std::make_unique<Equipment>(site, std::move(options))) {}

Room::~Room() = default;

void Room::create_output_files() {
    equipment_->unit_record->create_output_files();
    if (Station* present = station()) {
        present->create_output_files();
    }
    if (System34* present = system34()) {
        present->create_output_files();
    }
}

Station* Room::station() {
    return equipment_->station ? &*equipment_->station : nullptr;
}

System34* Room::system34() {
    return equipment_->system34 ? &*equipment_->system34 : nullptr;
}

bool Room::has(WorkStation which) const {
    return which == WorkStation::ibm1130 ? equipment_->station.has_value() : equipment_->system34.has_value();
}

std::vector<media::Pack*> Room::open_packs() {
    std::vector<media::Pack*> packs;
    for (const auto& [unit, pack] : disks().packs()) {
        packs.push_back(pack);
    }
    if (system34() != nullptr && system34()->disk().pack() != nullptr) {
        packs.push_back(system34()->disk().pack());
    }
    return packs;
}

DiskDrives& Room::disks() {
    return *equipment_->disks;
}

media::PackStore& Room::store() {
    return equipment_->store;
}

Clock& Room::clock() {
    return equipment_->clock;
}

Lines& Room::lines() {
    return equipment_->wiring;
}

const std::filesystem::path& Room::folder() const {
    return equipment_->site;
}

const Settings& Room::settings() const {
    return equipment_->settings;
}

const RoomOptions& Room::options() const {
    return equipment_->options;
}

void Room::tell(view::Event event) {
    equipment_->events.push_back(std::move(event));
}

LineSocket Room::socket(UnitAddress line) {
    if (line == station_line && station() != nullptr) {
        return {line, {}, &station()->far_end(), true};
    }
    if (line == system34_line && system34() != nullptr) {
        return {line, {}, &system34()->far_end(), true};
    }
    return lines().socket(line);
}

void Room::cable_station(WorkStation which, std::optional<UnitAddress> line) {
    const auto cable = [&](auto* present) {
        if (present != nullptr) {
            line ? present->plug_into(equipment_->lines.at(*line)) : present->plug_into_own_line();
        }
    };
    which == WorkStation::ibm1130 ? cable(station()) : cable(system34());
}

std::string Room::open_remote() {
    return equipment_->users->open_remote();
}

bool Room::has_sample_password() {
    return equipment_->users->has_sample_password();
}

bool Room::has_sample_key() {
    return equipment_->users->has_sample_key();
}

void Room::apply(const view::Command& command) {
    Equipment& room = *equipment_;
    std::visit(Overloaded{[&](const view::PressButton& press) { room.press(press.button); },
                          [&](const view::SetSwitches& set) { room.panel.set(set.switches); },
                          [&](const view::SetSpeed& set) { room.clock.set_speed(set.speed); },
                          [&](const view::DiskCommand& each) {
                              if (!room.station || !answer_for_cartridge(room, room.station->machine().disk(), each)) {
                                  room.disks->apply(each);
                              }
                          },
                          [&](const view::UnitRecordCommand& each) { room.unit_record->apply(each); },
                          [&](const view::UserCommand& each) { room.users->apply(each); },
                          [&](const view::ReadLines&) { room.events.emplace_back(lines().list()); },
                          [](const view::PatchCommand&) {},
                          [&](const view::Ibm1130Command& each) {
                              if (room.station) {
                                  room.station->apply(each);
                              }
                          },
                          [&](const view::System34Command& each) {
                              if (room.system34) {
                                  room.system34->apply(each);
                              }
                          },
                          [&](const view::TypeText& typed) {
                              if (Typewriter* typewriter = room.wiring.typewriter(typed.typewriter)) {
                                  typewriter->type(typed.text);
                              }
                          },
                          [&](const view::PressKey& press) {
                              if (Typewriter* typewriter = room.wiring.typewriter(press.typewriter)) {
                                  typewriter->press(press.key);
                              }
                          }},
               command);
}

void Room::power_on_and_load(UnitAddress unit) {
    apply(view::SetSwitches{{.load_unit = unit}});
    apply(view::PressButton{view::Model50Button::power_on});
    apply(view::PressButton{view::Model50Button::load});
}

std::vector<view::Event> Room::take_events() {
    return std::exchange(equipment_->events, {});
}

view::Snapshot Room::take_snapshot() {
    Equipment& room = *equipment_;
    view::Snapshot snapshot{room.panel.take_lamps(),
                            {lines().console().state()},
                            disks().take_states(),
                            room.unit_record->state(),
                            progress_of(room, room.load_pressed)};
    view::Progress& progress = snapshot.progress;
    progress.failure = room.system_failure.empty() ? room.machine.load_failure() : room.system_failure;
    progress.console_line_begun = lines().console().line_begun();
    progress.sample_account = progress.stage == view::Progress::Stage::crje_active && has_sample_password();
    for (const auto& [model, terminal] : lines().terminals()) {
        snapshot.typewriters.push_back(terminal.state());
        progress.terminals.push_back(progress_of(room, terminal));
    }
    if (room.station) {
        snapshot.ibm1130 = room.station->take_state();
        progress.station = progress_of(*room.station);
    }
    if (room.system34) {
        snapshot.system34 = room.system34->state();
    }
    return snapshot;
}

std::optional<std::string> Room::take_failure() {
    const std::string& load_failure = equipment_->machine.load_failure();
    if (!load_failure.empty() && !std::exchange(equipment_->load_failure_told, true)) {
        return "The load failed: " + load_failure;
    }
    const auto cause = equipment_->supervisor->take_failure();
    equipment_->system_failure = cause.value_or(equipment_->system_failure);
    return cause ? std::optional("The system has stopped in wait state EEE: " + *cause) : std::nullopt;
}

std::shared_ptr<media::Flush> Room::take_flush() {
    // Unmounting a pack, for one, flushes by itself.
    if (equipment_->told_durable != store().durable()) {
        equipment_->flushed();
    }
    return store().take_flush();
}

void Room::finish_flush() {
    equipment_->store.finish_flush();
    equipment_->flushed();
}

bool Room::run_until(const std::function<bool()>& done, Duration limit) {
    return clock().run_until(
        [&] {
            if (const auto flush = clock().idle_for() == Duration::zero() ? nullptr : take_flush()) {
                flush->run();
                finish_flush();
            }
            return done();
        },
        limit);
}

bool Room::system_idle() const {
    const os::System* system = equipment_->supervisor->system();
    return system != nullptr && system->idle();
}

bool Room::has_job_under_way() const {
    os::System* system = equipment_->supervisor->system();
    return system != nullptr && (system->initiators().busy() || !system->writer().idle());
}

bool Room::waiting_for_good() const {
    const Equipment& room = *equipment_;
    if (room.station && !equipment_->station->waiting_for_good()) {
        return false;
    }
    if (room.system34 && !equipment_->system34->system().at_rest()) {
        return false;
    }
    if (room.station_alone()) {
        return true;
    }
    if (equipment_->wiring.console().request_due()) {
        return false;
    }
    if (room.supervisor->system() == nullptr) {
        return room.machine.waiting_for_good();
    }
    // Our own system awaits a call on every line, but none can come on a line that leads nowhere.
    return system_idle() &&
           (room.wiring.reachable() ? room.machine.waiting_for_good()
                                    : !room.machine.running() && !equipment_->clock.devices().next_event());
}

void Room::keep_work_out_of_libraries() {
    if (crje::Running* crje = crje::running(equipment_->supervisor->system())) {
        crje->control().libraries_leaving = true;
    }
}

void Room::begin_close_down() {
    // Nobody wants to watch the last messages being typed.
    equipment_->clock.set_speed(Speed::max);
    equipment_->supervisor->request_close_down();
}

bool Room::closed_down() const {
    const os::System* system = equipment_->supervisor->system();
    return system == nullptr || equipment_->machine.stopped() || system->closed_down();
}

void Room::close() {
    if (System34* present = system34()) {
        present->system().set_power(false);
    }
    equipment_->machine.power_off();
    equipment_->store.close();
    equipment_->unit_record->close();
    if (Station* present = station()) {
        present->close();
    }
}

} // namespace glasshouse::site
