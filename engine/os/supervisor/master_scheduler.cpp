#include "engine/os/supervisor/master_scheduler.hpp"

#include "engine/os/commands/system_commands.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

MasterScheduler::MasterScheduler(System& system, std::vector<Procedure> procedures)
    : system_(system), procedures_(std::move(procedures)), task_(system.dispatcher(), [this] { tidy(); }) {}

void MasterScheduler::command(std::string_view line) {
    const OperatorCommand command = OperatorCommand::parse(line);
    const std::string& verb = command.verb;
    const std::string_view first = command.first();
    // Of subsystems that share a verb, the first that is running has it, unless C asks for the last, which is CRJE.
    auto owner = procedures_.end();
    for (auto each = procedures_.begin(); each != procedures_.end(); ++each) {
        const bool settled = owner != procedures_.end() && started_.contains(owner->name) && first != "C";
        owner = !settled && std::ranges::count(each->verbs, verb) > 0 ? each : owner;
    }

    if (owner != procedures_.end()) {
        if (Subsystem* subsystem = active(owner->name)) {
            subsystem->command(verb, command.operands);
        }
    } else if (verb == "START" && stopping_) {
        system_.console().write("IEE122I START COMMAND REJECTED, THE SYSTEM IS CLOSING DOWN");
    } else if (verb.empty() || obey_system_command(system_, command)) {
        return;
    } else if (verb == "START") {
        start(first, command.rest());
    } else if (Subsystem* subsystem = active(first)) {
        verb == "STOP" ? subsystem->stop() : subsystem->command(verb, command.rest());
    }
}

void MasterScheduler::start(std::string_view name, std::string_view operands) {
    const auto procedure = std::ranges::find(procedures_, name, &Procedure::name);
    if (procedure == procedures_.end()) {
        system_.console().write(fmt::format("IEE122I START COMMAND JCL ERROR, NO PROCEDURE {}", name));
    } else if (const auto running = started_.find(name); running != started_.end()) {
        running->second->command("START", operands);
    } else if (auto subsystem = procedure->start(system_, operands)) {
        started_.emplace(name, std::move(subsystem));
    }
}

std::vector<std::string> MasterScheduler::started_names() const {
    std::vector<std::string> names;
    names.reserve(started_.size());
    for (const auto& [name, subsystem] : started_) {
        names.push_back(name);
    }
    return names;
}

Subsystem* MasterScheduler::active(std::string_view name) {
    const auto found = started_.find(name);
    if (found == started_.end() || found->second->finished()) {
        system_.console().write(fmt::format("IEE341I {} NOT ACTIVE", name));
        return nullptr;
    }
    return found->second.get();
}

void MasterScheduler::stop_all() {
    stopping_ = true;
    task_.post();
}

void MasterScheduler::tidy() {
    std::erase_if(started_, [](const auto& entry) { return entry.second->finished(); });
    if (stopping_) {
        for (const auto& [name, subsystem] : started_) {
            subsystem->stop();
        }
    }
}

bool MasterScheduler::in_use(std::string_view data_set_name) const {
    return std::ranges::any_of(started_,
                               [&](const auto& entry) { return entry.second->using_data_set(data_set_name); });
}

} // namespace glasshouse::os
