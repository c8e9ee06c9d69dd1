// CANCEL, HOLD, RELEASE and RESET.

#include "engine/os/commands/system_commands.hpp"
#include "engine/os/supervisor/system.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

/// Tries the jobs of that name, an executing one first, until the action succeeds for one.
void act_on_job(System& system, const OperatorCommand& command, const std::function<bool(const Job&)>& action) {
    const std::string name = command.list().front().item(0).text;
    std::vector<const Job*> jobs = system.jobs().jobs();
    std::ranges::stable_partition(jobs, [](const Job* job) { return job->state == JobState::executing; });
    if (std::ranges::none_of(jobs, [&](const Job* job) { return job->name == name && action(Job(*job)); })) {
        throw CommandRefused(fmt::format("IEE341I {} NOT ACTIVE", name));
    }
    acknowledge(system, command);
}

/// What waits for a terminal or a work station is its owner's to delete.
bool cancel_output(System& system, const Job& job, std::string_view classes) {
    bool any = false;
    for (const JobOutput& output : job.outputs) {
        if (classes.find(output.output_class) == std::string_view::npos || OutputWriter::withheld(job, output)) {
            continue;
        }
        const auto writers = system.writer().units();
        const auto* const writer =
            std::ranges::find_if(writers, [&](const UnitWriter* each) { return each->writing(job.number, output.id); });
        any =
            (writer != writers.end() ? (*writer)->cancel() : system.jobs().delete_output(job.number, output.id)) || any;
    }
    system.writer().look_for_work();
    return any;
}

bool move_output(System& system, const Job& job, char from, char to) {
    bool any = false;
    for (const JobOutput& output : job.outputs) {
        if (output.output_class == from && !OutputWriter::withheld(job, output)) {
            any = system.jobs().set_output_class(job.number, output.id, to) || any;
        }
    }
    system.writer().look_for_work();
    return any;
}

} // namespace

void cancel_command(System& system, const OperatorCommand& command) {
    for (UnitWriter* const writer : system.writer().units()) {
        if (command.first() == writer->unit().text() && writer->cancel()) {
            acknowledge(system, command);
            return;
        }
    }
    bool dump = false;
    bool running = true;
    std::string classes;
    const auto operands = command.list();
    for (const jcl::Operand& option : std::span(operands).subspan(1)) {
        const std::string& word = option.keyword.empty() ? option.source : option.keyword;
        if (word == "OUT" || word == "ALL") {
            running = word == "ALL";
            classes =
                option.keyword.empty() ? std::string(output_classes) : classes_in(command, option, output_classes);
        } else if (word == "DUMP") {
            dump = true;
        } else if (word != "IN") {
            refuse_operand(command, option);
        }
    }
    act_on_job(system, command, [&](const Job& job) {
        if (job.state == JobState::ended) {
            return cancel_output(system, job, classes);
        }
        return running && !job.cancelled && system.jobs().cancel(job.number, dump);
    });
}

void hold_or_release_command(System& system, const OperatorCommand& command) {
    const bool hold = command.verb == "HOLD";
    const jcl::Operand what = command.list().front();
    if (what.keyword != "Q" && what.source != "Q") {
        act_on_job(system, command,
                   [&](const Job& job) { return job.held != hold && system.jobs().set_held(job.number, hold); });
        return;
    }
    const std::string named = what.keyword.empty() ? std::string(Initiators::all_classes)
                                                   : classes_in(command, what, Initiators::all_classes);
    std::string held;
    std::ranges::copy_if(Initiators::all_classes, std::back_inserter(held), [&](char each) {
        return named.find(each) != std::string::npos ? hold
                                                     : system.jobs().held_classes().find(each) != std::string::npos;
    });
    system.jobs().hold_classes(held);
    acknowledge(system, command);
}

void reset_command(System& system, const OperatorCommand& command) {
    std::optional<unsigned> priority;
    std::optional<char> new_class;
    std::optional<char> old_output_class;
    const auto operands = command.list();
    const bool of_output = std::ranges::count(operands, "OUT", &jcl::Operand::keyword) > 0;
    for (const jcl::Operand& option : std::span(operands).subspan(1)) {
        if (option.keyword == "PRTY" && !of_output) {
            priority = jcl::number_in(option, "PRTY", 0, 13);
        } else if (option.keyword == "CLASS") {
            new_class = classes_in(command, option, of_output ? output_classes : Initiators::all_classes).front();
        } else if (option.keyword == "OUT") {
            old_output_class = classes_in(command, option, output_classes).front();
        } else {
            refuse_operand(command, option);
        }
    }
    if (!priority && !new_class) {
        throw CommandRefused("IEE311I RESET PARAMETER MISSING");
    }
    act_on_job(system, command, [&](const Job& job) {
        const char job_class = new_class.value_or(job.job_class);
        return old_output_class ? move_output(system, job, *old_output_class, job_class)
                                : system.jobs().reset(job.number, job_class, priority.value_or(job.priority));
    });
}

} // namespace glasshouse::os
