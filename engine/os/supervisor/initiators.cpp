#include "engine/os/supervisor/initiators.hpp"

#include "engine/os/execution/job_step.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

/// One that has stopped is kept for the next START, because a task cannot destroy itself.
struct Initiators::Slot {
    explicit Slot(const Initiators& all)
        : task(all.programs_.tasks(), [this] { step(); }), initiator(all.queue_, all.catalog_, options_from(all)) {}

    InitiatorOptions options_from(const Initiators& all) {
        InitiatorOptions options = all.options_;
        options.find_program = [this, &all](std::string_view name) {
            const auto found = all.subsystem_programs_.find(name);
            return found != all.subsystem_programs_.end() ? found->second() : make_job_step(all.programs_, task, name);
        };
        return options;
    }

    bool active() const { return !initiator.classes().empty() || initiator.current_job(); }

    void step() {
        // Nobody hears of a job's end until what its steps did would survive a power cut.
        if (active() && (initiator.ending_job() ? task.settled() : task.caught_up()) &&
            initiator.run() != WorkState::wait) {
            task.post();
        }
    }

    std::string identifier;
    Task task;
    Initiator initiator;
};

Initiators::Initiators(ProgramDispatcher& programs, JobQueue& queue, dataset::Catalog& catalog,
                       InitiatorOptions options, SubsystemPrograms subsystem_programs)
    : programs_(programs), queue_(queue), catalog_(catalog), options_(std::move(options)),
      subsystem_programs_(std::move(subsystem_programs)) {}

Initiators::~Initiators() = default;

bool Initiators::start(std::string identifier, std::string classes) {
    const std::vector<Status> others = active();
    const auto taken = [&others](const std::string& name) {
        return std::ranges::count(others, name, &Status::identifier) > 0;
    };
    if (others.size() == most || taken(identifier)) {
        return false;
    }
    for (unsigned number = 1; identifier.empty() || taken(identifier); ++number) {
        identifier = fmt::format("I{}", number);
    }
    const auto idle = std::ranges::find_if_not(slots_, &Slot::active);
    Slot& slot = idle != slots_.end() ? **idle : *slots_.emplace_back(std::make_unique<Slot>(*this));
    slot.identifier = std::move(identifier);
    slot.initiator.set_classes(std::move(classes));
    slot.task.post();
    return true;
}

bool Initiators::modify(std::string_view identifier, const std::string& classes) {
    bool found = false;
    for (const auto& slot : slots_) {
        if (slot->active() && (identifier == "INIT" || identifier == slot->identifier)) {
            slot->initiator.set_classes(classes);
            slot->task.post();
            found = true;
        }
    }
    return found;
}

void Initiators::wake() {
    for (const auto& slot : slots_) {
        slot->task.post();
    }
}

std::vector<Initiators::Status> Initiators::active() const {
    std::vector<Status> all;
    for (const auto& slot : slots_) {
        if (const Initiator& each = slot->initiator; slot->active()) {
            all.push_back({slot->identifier, each.classes(), each.current_job(), each.current_step()});
        }
    }
    return all;
}

bool Initiators::busy() const {
    return std::ranges::any_of(slots_, [](const auto& slot) { return slot->initiator.current_job().has_value(); });
}

std::optional<JobNumber> Initiators::user_of(const dataset::Volume& volume) const {
    const auto found = std::ranges::find_if(slots_, [&](const auto& slot) { return slot->initiator.uses(volume); });
    return found == slots_.end() ? std::nullopt : (*found)->initiator.current_job();
}

} // namespace glasshouse::os
