#include "engine/os/supervisor/initiators.hpp"

#include "engine/os/execution/job_step.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

/// One that has stopped is kept for the next START, because a task cannot destroy itself.
struct Initiators::Slot {
    explicit Slot(const Initiators& all)
        : task(all.programs_.tasks(), [this] { step(); }),
          initiator(all.queue_, all.catalog_, all.options_for(task, nullptr)) {}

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

InitiatorOptions Initiators::options_for(Task& task, Terminal* terminal) const {
    InitiatorOptions options = options_;
    options.find_program = [this, &task](std::string_view name) {
        const auto found = subsystem_programs_.find(name);
        return found != subsystem_programs_.end() ? found->second() : make_job_step(programs_, task, name);
    };
    options.terminal = terminal;
    if (terminal != nullptr) {
        options.classes.clear();
        options.console = nullptr;
    }
    return options;
}

Initiators::Foreground::Foreground(Initiators& all, Task& task, Terminal& terminal, JobNumber job)
    : all_(all), task_(task), initiator_(all.queue_, all.catalog_, all.options_for(task, &terminal)) {
    initiator_.adopt(job);
    all_.foregrounds_.push_back(this);
}

Initiators::Foreground::~Foreground() {
    std::erase(all_.foregrounds_, this);
}

bool Initiators::Foreground::run() {
    if (task_.caught_up() && initiator_.run() == WorkState::more) {
        task_.post();
    }
    return initiator_.current_job().has_value();
}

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
    for (Foreground* const each : foregrounds_) {
        each->task_.post();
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
    for (const Foreground* const each : foregrounds_) {
        if (each->initiator_.uses(volume)) {
            return each->initiator_.current_job();
        }
    }
    const auto found = std::ranges::find_if(slots_, [&](const auto& slot) { return slot->initiator.uses(volume); });
    return found == slots_.end() ? std::nullopt : (*found)->initiator.current_job();
}

} // namespace glasshouse::os
