#include "engine/core/text.hpp"
#include "engine/os/commands/system_commands.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

void display_time(System& system) {
    const auto time = time_of_day(system.now());
    const OrdinalDate date = ordinal_date(system.now());
    system.console().write(fmt::format("IEE136I TIME={:02}.{:02}.{:02} DATE={:02}.{:03}", time.hours().count(),
                                       time.minutes().count(), time.seconds().count(), date.year % 100, date.day));
}

void display_active(System& system) {
    OperatorConsole& console = system.console();
    const auto name_of = [&system](std::optional<JobNumber> number) {
        const Job* const job = number ? system.jobs().find(*number) : nullptr;
        return job != nullptr ? job->name : "";
    };
    std::string heading = "IEE102I ACTIVE DISPLAY";
    for (const std::string& name : system.subsystem_names()) {
        heading += ' ' + name;
    }
    console.write(heading);
    if (system.reader().started()) {
        console.write("        RDR  " + reader_unit.text());
    }
    for (const UnitWriter* const writer : system.writer().units()) {
        if (writer->settings().started || writer->job()) {
            console.write(fmt::format("        WTR  {:8} {:17} CLASS={}", writer->unit().text(), name_of(writer->job()),
                                      writer->settings().classes));
        }
    }
    for (const Initiators::Status& each : system.initiators().active()) {
        console.write(fmt::format("        INIT {:8} {:8} {:8} {}", each.identifier, name_of(each.job), each.step,
                                  each.classes.empty() ? "STOPPING" : "CLASS=" + each.classes));
    }
}

std::string_view state_word(const Job& job) {
    constexpr std::array states{"INPUT", "EXECUTING", "OUTPUT"};
    return job.held ? "HELD" : states.at(static_cast<std::size_t>(job.state));
}

void display_names(System& system) {
    const auto jobs = system.jobs().jobs();
    system.console().write(fmt::format("IEF867I {} JOBS IN THE QUEUE", jobs.size()));
    for (const Job* job : jobs) {
        system.console().write(fmt::format("        {:8} {:9} {}", job->name, state_word(*job), job->origin.owner));
    }
}

void display_queues(System& system) {
    std::map<std::string, unsigned> counts;
    const auto jobs = system.jobs().jobs();
    for (const Job* job : jobs) {
        if (job->state == JobState::waiting) {
            ++counts[job->held ? "HOLD" : fmt::format("INPUT  {}", job->job_class)];
        }
        std::set<char> classes;
        for (const JobOutput& output : job->outputs) {
            if (job->state == JobState::ended && classes.insert(output.output_class).second) {
                ++counts[fmt::format("SYSOUT {}", output.output_class)];
            }
        }
    }
    system.console().write(fmt::format("IEF867I {} JOBS IN THE QUEUE", jobs.size()));
    for (const auto& [queue, count] : counts) {
        system.console().write(fmt::format("        {:8} {:4}", queue, count));
    }
    if (const std::string& held = system.jobs().held_classes(); !held.empty()) {
        system.console().write("        CLASSES HELD " + held);
    }
}

void display_requests(System& system) {
    const auto questions = system.console().replies().outstanding();
    system.console().write(questions.empty() ? "IEE111I NO OUTSTANDING REQUESTS" : "IEE110I PENDING REQUESTS");
    for (const auto& [number, text] : questions) {
        system.console().write(fmt::format("        {:02} {}", number, text));
    }
}

void display_units(System& system) {
    system.console().write("IEE450I UNIT TYPE STATUS  VOLSER VOLSTATE");
    const auto& mounted = system.volumes().all();
    for (const UnitAddress unit : DiskUnits::addresses()) {
        const auto found = std::ranges::find(mounted, unit, &dataset::MountedVolume::unit);
        std::string volume;
        if (found != mounted.end()) {
            volume = fmt::format("{:6} {}", found->volume->serial(),
                                 found->use == dataset::VolumeUse::storage ? "STORAGE" : "PRIVATE");
        }
        system.console().write(fmt::format("        {}  {} {:7} {}", unit.text(), unit.channel() == 1 ? "2311" : "2314",
                                           system.disks().online(unit) ? "ONLINE" : "OFFLINE", volume));
    }
}

void display_job(System& system, const std::string& name) {
    bool found = false;
    for (const Job* job : system.jobs().jobs()) {
        if (job->name == name) {
            found = true;
            const unsigned position = job->held ? 0 : system.jobs().position(job->number);
            system.console().write(fmt::format("IEF868I {} {} CLASS={} PRTY={}{}", name, state_word(*job),
                                               job->job_class, job->priority,
                                               position == 0 ? "" : fmt::format(" POSITION={}", position)));
        }
    }
    if (!found) {
        throw CommandRefused(fmt::format("IEE316I {} JOB NOT FOUND", name));
    }
}

} // namespace

/// A job whose name is one of the letters is put in parentheses or apostrophes.
void display_command(System& system, const OperatorCommand& command) {
    static const std::map<std::string, void (*)(System&)> displays{{"A", display_active}, {"N", display_names},
                                                                   {"Q", display_queues}, {"R", display_requests},
                                                                   {"T", display_time},   {"U", display_units}};
    const jcl::Operand what = command.list().front();
    if (const auto display = displays.find(what.keyword.empty() ? what.source : what.keyword);
        display != displays.end()) {
        display->second(system);
    } else if (what.keyword.empty() && is_name(what.item(0).text)) {
        display_job(system, what.item(0).text);
    } else {
        refuse_operand(command, what);
    }
}

} // namespace glasshouse::os
