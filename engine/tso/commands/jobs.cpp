#include "engine/tso/commands/jobs.hpp"

#include "engine/core/text.hpp"
#include "engine/os/jobs/input_reader.hpp"
#include "engine/tso/allocation/data_sets.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/parse/parse.hpp"
#include "engine/tso/session/session_job.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

constexpr std::size_t most_jobs = 50;
constexpr std::size_t most_cards = 100'000;
constexpr std::size_t card_columns = 80;

/// Gives why they cannot be submitted, if they cannot.
std::string fault_in(const Caller& caller, const std::vector<std::string>& lines) {
    const auto wide =
        std::ranges::find_if(lines, [](const std::string& line) { return trim_right(line).size() > card_columns; });
    os::jcl::CardScanner scanner;
    const auto jobs = std::ranges::count_if(lines, [&scanner](const std::string& line) {
        return scanner.scan(padded(line, card_columns)) == os::jcl::CardKind::job;
    });
    if (lines.empty() || lines.size() > most_cards) {
        return fmt::format("THERE MUST BE 1 TO {} LINES", most_cards);
    }
    if (wide != lines.end()) {
        return fmt::format("LINE {} GOES PAST COLUMN 80", wide - lines.begin() + 1);
    }
    if (jobs_named(caller, {}).size() + std::max<std::size_t>(static_cast<std::size_t>(jobs), 1) > most_jobs) {
        return fmt::format("YOU WOULD HAVE MORE THAN {} JOBS. USE OUTPUT OR CANCEL", most_jobs);
    }
    return {};
}

std::string state_of(const os::JobQueue& queue, const os::Job& job) {
    switch (job.state) {
    case os::JobState::waiting:
        return job.held ? "WAITING FOR EXECUTION, IN HOLD STATUS"
                        : fmt::format("WAITING FOR EXECUTION, POSITION {}", queue.position(job.number));
    case os::JobState::executing:
        return "EXECUTING";
    default:
        return "ON OUTPUT QUEUE, " + outcome_text(job.outcome);
    }
}

void for_each_named(const Caller& caller, const std::vector<Item>& names,
                    const std::function<void(const os::Job&)>& action) {
    for (const Item& name : names) {
        const std::vector<os::JobNumber> numbers = jobs_named(caller, name);
        if (numbers.empty()) {
            caller.say(
                {name.text.empty() ? "IKJ56216I NO JOBS FOUND" : fmt::format("IKJ56202I JOB {} NOT FOUND", name.text)});
            caller.set_return_code(name.text.empty() ? 0 : 12);
        }
        for (const os::JobNumber number : numbers) {
            action(os::Job(*caller.job().queue.find(number)));
        }
    }
}

} // namespace

std::vector<os::JobNumber> jobs_named(const Caller& caller, const Item& name) {
    const os::JobOrigin& own = caller.job().job().origin;
    std::vector<os::JobNumber> numbers;
    for (const os::Job* const job : caller.job().queue.jobs()) {
        // The id may be given without its zeros.
        const std::string_view digits =
            std::string_view(name.member).substr(std::min(name.member.find_first_of("0123456789"), name.member.size()));
        if (own.subsystem == subsystem_name && job->origin.subsystem == subsystem_name &&
            job->origin.owner == own.owner && (!SessionJob::is_one(*job) || job->state == os::JobState::ended) &&
            (name.text.empty() || name.text == job->name) &&
            (name.member.empty() || parse_number(digits) == job_id(*job))) {
            numbers.push_back(job->number);
        }
    }
    return numbers;
}

void submit_lines(const Caller& caller, const std::vector<std::string>& lines) {
    if (const std::string fault = fault_in(caller, lines); !fault.empty()) {
        caller.fail({"IKJ56254I JOB NOT SUBMITTED, " + fault});
        return;
    }
    os::JobQueue& queue = caller.job().queue;
    // A job has the authority of whoever submitted it, and only TSO's users can fetch held output.
    const os::JobOrigin from = caller.job().job().origin;
    const bool held = from.subsystem == subsystem_name;
    if (from.remote() && !held) {
        caller.fail({fmt::format("IKJ56254I JOB NOT SUBMITTED, A JOB FROM {} MAY NOT SUBMIT OTHERS", from.subsystem)});
        return;
    }
    os::InputReader reader(queue, from,
                           {.enqueued =
                                [&](const os::Job& job) {
                                    if (held) {
                                        claim_held_output(queue, job.number);
                                    }
                                    caller.say({fmt::format("IKJ56250I JOB {} SUBMITTED", job_label(job))});
                                },
                            .refused =
                                [&caller](const std::string& name, const std::string& cause) {
                                    caller.fail({fmt::format("IKJ56254I JOB {} NOT SUBMITTED+", name), {cause}});
                                }});
    if (std::ranges::none_of(lines, [](const std::string& line) {
            return os::jcl::job_statement_name(padded(line, card_columns)).has_value();
        })) {
        reader.feed(fmt::format("//{}J JOB MSGLEVEL=1", from.owner.substr(0, 7)));
    }
    for (const std::string& line : lines) {
        reader.feed(line);
    }
    reader.finish();
}

void submit_command(const Invocation& invocation) {
    using namespace operand;
    static const Syntax syntax{data_set("decks").prompt("DATA SET NAME").list(), keyword("NOTIFY")};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        std::vector<std::string> lines;
        const bool read = attempt(invocation, [&] {
            for (const Item& deck : operands.list("decks")) {
                if (lines.size() <= most_cards) {
                    std::ranges::move(read_lines(invocation, qualified(invocation, deck, "CNTL")).lines,
                                      std::back_inserter(lines));
                }
            }
        });
        if (read) {
            submit_lines(invocation, lines);
        }
    });
}

void status_command(const Invocation& invocation) {
    static const Syntax syntax{operand::job("jobs").list()};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        for_each_named(
            invocation, operands.has("jobs") ? operands.list("jobs") : std::vector<Item>(1), [&](const os::Job& job) {
                invocation.say(
                    {fmt::format("IKJ56192I JOB {} {}", job_label(job), state_of(invocation.job().queue, job))});
            });
    });
}

void cancel_command(const Invocation& invocation) {
    using namespace operand;
    static const Syntax syntax{job("jobs").prompt("JOBNAME").list(), choice("output", {"PURGE", "NOPURGE"})};
    parse(invocation, syntax, [invocation](const Operands& operands) {
        os::JobQueue& queue = invocation.job().queue;
        for_each_named(invocation, operands.list("jobs"), [&](const os::Job& job) {
            if (operands.has("PURGE") ? queue.purge(job.number) : queue.cancel(job.number)) {
                invocation.say({fmt::format("IKJ56224I JOB {} {}", job_label(job),
                                            operands.has("PURGE") ? "PURGED" : "CANCELLED")});
            } else {
                invocation.say({fmt::format("IKJ56222I JOB {} HAS ENDED. PURGE DELETES ITS OUTPUT", job_label(job))});
            }
        });
    });
}

} // namespace glasshouse::tso
