#include "engine/os/supervisor/master_scheduler.hpp"

#include "engine/core/text.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

struct OperatorCommand {
    std::string verb;
    std::string operands;
};

/// Outside apostrophes, letters are folded, and a blank that follows no comma ends the operands.
OperatorCommand parse_operator_command(std::string_view line) {
    line = trim(line);
    const std::size_t blank = std::min(line.find(' '), line.size());
    OperatorCommand command{to_upper(line.substr(0, blank)), {}};
    bool quoted = false;
    for (const char c : trim(line.substr(blank))) {
        quoted = quoted != (c == '\'');
        if (quoted) {
            command.operands += c;
        } else if (c != ' ') {
            command.operands += to_upper({&c, 1});
        } else if (!command.operands.ends_with(',')) {
            break;
        }
    }
    static const std::map<std::string, std::string> abbreviations{{"S", "START"},   {"P", "STOP"},   {"F", "MODIFY"},
                                                                  {"D", "DISPLAY"}, {"C", "CANCEL"}, {"H", "HOLD"},
                                                                  {"A", "RELEASE"}};
    if (const auto found = abbreviations.find(command.verb); found != abbreviations.end()) {
        command.verb = found->second;
    }
    return command;
}

} // namespace

MasterScheduler::MasterScheduler(System& system, std::vector<Procedure> procedures)
    : system_(system), procedures_(std::move(procedures)), task_(system.dispatcher(), [this] { tidy(); }) {}

void MasterScheduler::command(std::string_view line) {
    const auto [verb, operands] = parse_operator_command(line);
    const std::string_view first = split(operands, ',').front();
    const std::string_view rest = std::string_view(operands).substr(std::min(first.size() + 1, operands.size()));
    // Of subsystems that share a verb, the first that is running has it, unless C asks for the last, which is CRJE.
    auto owner = procedures_.end();
    for (auto each = procedures_.begin(); each != procedures_.end(); ++each) {
        const bool settled = owner != procedures_.end() && started_.contains(owner->name) && first != "C";
        owner = !settled && std::ranges::count(each->verbs, verb) > 0 ? each : owner;
    }
    const bool ours = std::ranges::count(split("START STOP MODIFY DISPLAY CANCEL HOLD RELEASE", ' '), verb) > 0;

    if (owner != procedures_.end()) {
        if (Subsystem* subsystem = active(owner->name)) {
            subsystem->command(verb, operands);
        }
    } else if (!ours) {
        if (!verb.empty()) {
            system_.console().write(fmt::format("IEE305I {} COMMAND INVALID", verb.substr(0, 8)));
        }
    } else if (first.empty()) {
        system_.console().write(fmt::format("IEE311I {} PARAMETER MISSING", verb));
    } else if (verb == "START") {
        start(first, rest);
    } else if (verb == "DISPLAY") {
        display(first);
    } else if (verb == "CANCEL" || verb == "HOLD" || verb == "RELEASE") {
        control_job(verb, first);
    } else if (Subsystem* subsystem = active(first)) {
        verb == "STOP" ? subsystem->stop() : subsystem->command(verb, rest);
    }
}

void MasterScheduler::start(std::string_view name, std::string_view operands) {
    const auto procedure = std::ranges::find(procedures_, name, &Procedure::name);
    if (procedure == procedures_.end() || stopping_) {
        system_.console().write(fmt::format("IEE122I START COMMAND JCL ERROR, NO PROCEDURE {}", name));
    } else if (const auto running = started_.find(name); running != started_.end()) {
        running->second->command("START", operands);
    } else if (auto subsystem = procedure->start(system_, operands)) {
        started_.emplace(name, std::move(subsystem));
    }
}

void MasterScheduler::display(std::string_view what) {
    OperatorConsole& console = system_.console();
    if (what == "T") {
        const auto time = time_of_day(system_.now());
        const OrdinalDate date = ordinal_date(system_.now());
        console.write(fmt::format("IEE136I TIME={:02}.{:02}.{:02} DATE={:02}.{:03}", time.hours().count(),
                                  time.minutes().count(), time.seconds().count(), date.year % 100, date.day));
    } else if (what == "A") {
        std::string names;
        for (const auto& [name, subsystem] : started_) {
            names += " " + name;
        }
        if (const auto job = system_.initiator().current_job()) {
            names += " " + system_.jobs().entry(*job).name;
        }
        console.write("IEE102I ACTIVE DISPLAY RDR WTR INIT" + names);
    } else if (what == "N" || what == "Q") {
        display_queue();
    } else {
        console.write(fmt::format("IEE309I DISPLAY UNIDENTIFIABLE KEYWORD {}", what));
    }
}

void MasterScheduler::display_queue() {
    constexpr std::array states{"INPUT", "EXECUTING", "OUTPUT"};
    const auto jobs = system_.jobs().jobs();
    system_.console().write(fmt::format("IEF867I {} JOBS IN THE QUEUE", jobs.size()));
    for (const Job* job : jobs) {
        const char* state = job->held ? "HELD" : states.at(static_cast<std::size_t>(job->state));
        system_.console().write(fmt::format("        {:8} {:9} {}", job->name, state, job->origin.owner));
    }
}

void MasterScheduler::control_job(std::string_view verb, std::string_view job_name) {
    JobQueue& queue = system_.jobs();
    for (const Job* job : queue.jobs()) {
        if (job->name == job_name &&
            (verb == "CANCEL" ? queue.cancel(job->number) : queue.set_held(job->number, verb == "HOLD"))) {
            system_.console().write(fmt::format("IEE301I {} {} COMMAND ACCEPTED", job_name, verb));
            return;
        }
    }
    system_.console().write(fmt::format("IEE341I {} NOT ACTIVE", job_name));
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
