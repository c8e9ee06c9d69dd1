// OUTPUT.

#include "engine/os/supervisor/system.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/commands/jobs.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/parse/parse.hpp"
#include "engine/tso/session/session_job.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

struct HeldOutput {
    os::JobNumber job;
    os::OutputId output;
};

using Outputs = std::vector<HeldOutput>;

constexpr dataset::Attributes listing{dataset::Organization::sequential,
                                      {dataset::RecordKind::variable, true, dataset::ControlCharacters::asa},
                                      259,
                                      3120};

Outputs held_outputs(const Caller& caller, const Operands& operands) {
    Outputs outputs;
    for (const Item& name : operands.list("jobs")) {
        const std::vector<os::JobNumber> numbers = jobs_named(caller, name);
        if (numbers.empty()) {
            caller.fail({fmt::format("IKJ56202I JOB {} NOT FOUND", name.text)});
        }
        for (const os::JobNumber number : numbers) {
            const os::Job& job = *caller.job().queue.find(number);
            const std::size_t before = outputs.size();
            for (const os::JobOutput& output : job.outputs) {
                if (job.state == os::JobState::ended && output.output_class == held_class) {
                    outputs.push_back({number, output.id});
                }
            }
            if (outputs.size() == before) {
                caller.say({fmt::format("IKJ56339I JOB {} {}", job_label(job),
                                        job.state == os::JobState::ended ? "HAS NO HELD OUTPUT" : "HAS NOT ENDED")});
            }
        }
    }
    return outputs;
}

void dispose_of(const Caller& caller, const Outputs& outputs, const Operands& operands) {
    os::JobQueue& queue = caller.job().queue;
    for (const auto& [number, output] : outputs) {
        if (operands.has("NEWCLASS")) {
            queue.set_output_class(number, output, operands.text("class").front());
        } else if (!operands.has("KEEP")) {
            queue.delete_output(number, output);
        }
        release_if_none_held(queue, number);
    }
    if (const Session* const session = caller.environment().session()) {
        session->users().system().writer().look_for_work();
    }
}

void store(const Caller& caller, const Outputs& outputs, const Item& name) {
    Text text{listing, {}};
    for (const auto& [number, output] : outputs) {
        auto reader = caller.job().queue.read_output(number, output);
        while (const auto line = reader ? reader->next() : std::nullopt) {
            text.lines.push_back(line->control + line->text);
        }
    }
    write_lines(caller, qualified(caller, name, "OUTLIST"), text);
}

/// Nothing is deleted until all of it has gone to the line.
void print(const Caller& caller, const Outputs& outputs, const Operands& operands) {
    caller.repeat(
        [caller, outputs, next = std::size_t{0}, position = os::OutputPosition{}]() mutable {
            constexpr int lines_a_turn = 20;
            auto reader = caller.job().queue.read_output(outputs[next].job, outputs[next].output, position);
            for (int count = 0; count < lines_a_turn; ++count) {
                const auto line = reader ? reader->next() : std::nullopt;
                if (!line) {
                    position = {};
                    return ++next < outputs.size();
                }
                if (line->control != ' ' && line->control != '+') {
                    caller.put("");
                }
                caller.put(line->text);
            }
            position = reader->position();
            return true;
        },
        [caller, outputs, operands] {
            const Terminal* const terminal = caller.environment().terminal();
            caller.await([terminal] { return terminal == nullptr || terminal->drained(); },
                         [caller, outputs, operands] { dispose_of(caller, outputs, operands); });
        });
}

} // namespace

void output_command(const Invocation& invocation) {
    using namespace operand;
    static const Syntax syntax{
        job("jobs").prompt("JOBNAME").list(),
        choice(
            "action",
            {Name("PRINT", {data_set_pattern("to")}), "DELETE",
             Name("NEWCLASS",
                  {word("class", "CLASS", Characters::plain_letters_and_digits).longest(1).prompt("OUTPUT CLASS")})}),
        choice("keeping", {"KEEP", "NOKEEP"})};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        const Outputs outputs = held_outputs(invocation, operands);
        const bool to_data_set = operands.has("to") && operands.text("to") != "*";
        if (outputs.empty() ||
            (to_data_set && !attempt(invocation, [&] { store(invocation, outputs, operands.item("to")); }))) {
            return;
        }
        if (to_data_set || operands.has("DELETE") || operands.has("NEWCLASS")) {
            dispose_of(invocation, outputs, operands);
        } else {
            print(invocation, outputs, operands);
        }
    });
}

} // namespace glasshouse::tso
