#include "engine/os/jobs/job_run.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/jcl/interpreter.hpp"
#include "engine/os/jobs/procedure_library.hpp"
#include "engine/os/jobs/queue/former_contents.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

std::string time_field(DateTime moment) {
    const auto time = time_of_day(moment);
    return fmt::format("TIME={:02}.{:02}.{:02}", time.hours().count(), time.minutes().count(), time.seconds().count());
}

/// yyddd.hhmm
std::string accounting_stamp(DateTime moment) {
    const OrdinalDate date = ordinal_date(moment);
    const auto time = time_of_day(moment);
    return fmt::format("{:02}{:03}.{:02}{:02}", date.year % 100, date.day, time.hours().count(),
                       time.minutes().count());
}

std::string processor_field(Duration used) {
    const auto hundredths = used / std::chrono::milliseconds(10);
    return fmt::format("CPU {:3}MIN {:02}.{:02}SEC", hundredths / 6000, hundredths / 100 % 60, hundredths % 100);
}

/// What a job may only read it shares, whatever it asks for, so that it cannot shut others out.
DataSetReservations::Needs needs_of(const JobContext& context) {
    DataSetReservations::Needs needs;
    for (const jcl::StepDescription& step : context.description.steps) {
        for (const jcl::DdDescription& dd : step.dds) {
            if (dd.kind != jcl::DdKind::data_set || dd.temporary()) {
                continue;
            }
            const bool sole = dd.status != jcl::DataSetStatus::shared || dd.normal == jcl::Disposition::scratch ||
                              dd.abnormal == jcl::Disposition::scratch;
            Control& control = needs[dd.data_set];
            control =
                sole && context.authority(dd.data_set) == DataSetPermission::change ? Control::exclusive : control;
        }
    }
    return needs;
}

void connect_terminal(jcl::JobDescription& job) {
    for (jcl::StepDescription& step : job.steps) {
        for (jcl::DdDescription& dd : step.dds) {
            dd.kind = dd.terminal_in_foreground ? jcl::DdKind::terminal : dd.kind;
        }
    }
}

/// TEMPNAME, as the linkage editor would call it, if there is none.
std::string newest_member(const DdAllocation& library) {
    dataset::Member newest{"TEMPNAME", {}, {}};
    try {
        for (const dataset::Member& member : dataset::Library(*library.volume, library.name).list()) {
            newest = !member.alias && member.start > newest.start ? member : newest;
        }
    } catch (const Error&) {
        // The search for the program meets the same fault.
    }
    return newest.name;
}

} // namespace

JobRun::JobRun(JobQueue& queue, dataset::Catalog& catalog, const InitiatorOptions& options, JobNumber number)
    : context_{queue, catalog, options, number, {queue.spool(), number}} {}

WorkState JobRun::run() {
    const WorkState state = advance();
    context_.messages.flush();
    return state;
}

bool JobRun::ending() const {
    return job_start_ && !files_ &&
           (codes_.size() == context_.description.steps.size() || outcome_.ending == JobEnding::cancelled);
}

WorkState JobRun::advance() {
    if (!job_start_) {
        return read_jcl();
    }
    if (!admitted_ && !context_.job().cancelled) {
        return await_data_sets();
    }
    if (files_) {
        return run_program();
    }
    if (ending()) {
        return end_job();
    }
    if (context_.job().cancelled) {
        announce(fmt::format("IEF450I {} ABEND S222 {}", context_.job().name, time_field(context_.queue.now())));
        outcome_.abend = outcome_.ending == JobEnding::abend ? outcome_.abend : AbendCode{0x222};
        outcome_.ending = JobEnding::cancelled;
        return end_job();
    }
    start_step();
    return WorkState::more;
}

WorkState JobRun::read_jcl() {
    dataset::RecordReader reader(context_.queue.spool(), spool::jcl_name(context_.number));
    std::vector<std::string> cards;
    while (const auto card = reader.next()) {
        cards.push_back(ebcdic::decode(*card));
    }
    bool calls_cataloged = false;
    jcl::Interpretation interpreted =
        jcl::interpret(cards, context_.job().origin.message_class, [&](std::string_view name) {
            calls_cataloged = true;
            return cataloged_procedure(context_, name);
        });
    // The procedure that it lacks may be on its way into the library.
    const DataSetReservations& reservations = context_.queue.reservations();
    if (calls_cataloged && !context_.job().cancelled &&
        (interpreted.failed ? reservations.held_by_another(context_.number, procedure_library_name)
                            : reservations.owned_by_another(context_.number, procedure_library_name))) {
        report_waiting({std::string(procedure_library_name)});
        return WorkState::wait;
    }
    job_start_ = context_.queue.now();
    context_.description = std::move(interpreted.job);
    if (context_.options.terminal != nullptr) {
        connect_terminal(context_.description);
    }
    for (const std::string& line : interpreted.listing) {
        context_.messages.write(line);
    }
    if (interpreted.failed) {
        outcome_.ending = JobEnding::jcl_error;
        announce(fmt::format("IEF452I {} JOB NOT RUN - JCL ERROR", context_.job().name));
        return WorkState::done;
    }
    codes_.resize(context_.description.first_step);
    context_.queue.reservations().request(context_.number, needs_of(context_));
    return await_data_sets();
}

WorkState JobRun::await_data_sets() {
    if (const auto awaited = context_.queue.reservations().awaited(context_.number); !awaited.empty()) {
        report_waiting(awaited);
        return context_.job().cancelled ? WorkState::more : WorkState::wait;
    }
    admitted_ = true;
    tell_operator(fmt::format("IEF403I {} STARTED {}", context_.job().name, time_field(context_.queue.now())));
    return WorkState::more;
}

void JobRun::report_waiting(const std::vector<std::string>& names) {
    if (!std::exchange(reported_waiting_, true)) {
        tell_operator(fmt::format("IEF099I JOB {} WAITING FOR DATA SETS", context_.job().name));
        for (const std::string& name : std::span(names).first(std::min<std::size_t>(names.size(), 5))) {
            tell_operator("IEF863I DSN=" + name);
        }
    }
}

bool JobRun::should_bypass() const {
    const bool abended = outcome_.ending == JobEnding::abend;
    if (step().after_abend == (abended ? jcl::AfterAbend::bypass : jcl::AfterAbend::only)) {
        return true;
    }
    const auto satisfied = [this](const jcl::ConditionTest& test) {
        for (std::size_t index = 0; index < codes_.size(); ++index) {
            if (codes_[index] && test.step.value_or(index) == index &&
                test.satisfied_by(static_cast<unsigned>(*codes_[index]))) {
                return true;
            }
        }
        return false;
    };
    return std::ranges::any_of(context_.description.conditions, satisfied) ||
           std::ranges::any_of(step().conditions, satisfied);
}

void JobRun::start_step() {
    step_start_ = context_.queue.now();
    context_.closes_are_final = context_.options.terminal != nullptr;
    time_before_step_ = context_.processor_time;
    if (outcome_.ending != JobEnding::jcl_error) {
        if (should_bypass()) {
            context_.messages.write(
                fmt::format("IEF202I - STEP - {}, WAS NOT RUN BECAUSE OF CONDITION CODES", step().name));
        } else if (allocator_.allocate(step())) {
            files_ = std::make_unique<StepFiles>(context_, step());
            complete_description();
            program_ = context_.options.find_program(step().program);
            return;
        } else {
            outcome_.ending = JobEnding::jcl_error;
        }
    }
    context_.messages.write("IEF272I - STEP WAS NOT EXECUTED");
    outcome_.steps_bypassed = true;
    codes_.emplace_back();
}

/// Settles what the JCL leaves until the step starts.
void JobRun::complete_description() {
    jcl::StepDescription& next = context_.description.steps[codes_.size()];
    if (!next.shares_time) {
        time_shared_from_ = context_.processor_time;
    } else if (next.time_limit && next.time_limit != Duration::max()) {
        next.time_limit = std::max(*next.time_limit - (context_.processor_time - time_shared_from_), Duration(1));
    }
    if (next.program.empty()) {
        next.program = newest_member(files_->allocation(jcl::program_library_dd).front());
    }
}

WorkState JobRun::run_program() {
    try {
        if (context_.job().cancelled) {
            throw Abend(context_.job().dump_wanted ? AbendCode{0x122} : AbendCode{0x222},
                        "IEF301I THE JOB WAS CANCELLED");
        }
        if (!program_) {
            throw Abend({0x806}, fmt::format("IEA703I 806-4 MODULE {} NOT FOUND", step().program));
        }
        const WorkState state = files_->awaits_terminal() ? WorkState::wait : program_->run(*files_);
        if (state != WorkState::done) {
            files_->flush();
            return state;
        }
        files_->close();
    } catch (const Abend& abend) {
        abend_step(abend);
        return WorkState::more;
    } catch (const Error& error) {
        abend_step({{0x001}, "IEC020I 001 - " + spool::printable(error)});
        return WorkState::more;
    }
    end_step(program_->condition_code());
    return WorkState::more;
}

void JobRun::end_step(ConditionCode code) {
    context_.messages.write(fmt::format("IEF142I - STEP WAS EXECUTED - COND CODE {:04}", static_cast<unsigned>(code)));
    outcome_.highest_code = std::max(outcome_.highest_code, code);
    leave_step(false);
    codes_.emplace_back(code);
}

void JobRun::abend_step(const Abend& abend) {
    context_.messages.write(abend.what());
    if (program_) {
        program_->abandon(abend, context_.job().dump_wanted);
    }
    files_->discard();
    announce(fmt::format("IEF450I {}.{} ABEND {} {}", context_.job().name, step().full_name(), abend.code().text(),
                         time_field(context_.queue.now())));
    if (outcome_.ending == JobEnding::normal) {
        outcome_.abend = abend.code();
    }
    outcome_.ending = context_.job().cancelled ? JobEnding::cancelled : JobEnding::abend;
    leave_step(true);
    codes_.emplace_back();
}

void JobRun::leave_step(bool abnormally) {
    program_.reset();
    files_.reset();
    spool::drop_former_contents(context_.queue.spool(), context_.number);
    allocator_.end_step(abnormally);
    context_.messages.write(fmt::format("IEF373I STEP /{:8}/ START {}", step().name, accounting_stamp(step_start_)));
    context_.messages.write(fmt::format("IEF374I STEP /{:8}/ STOP  {} {}", step().name,
                                        accounting_stamp(context_.queue.now()),
                                        processor_field(context_.processor_time - time_before_step_)));
}

WorkState JobRun::end_job() {
    const std::string name = context_.job().name;
    const DateTime now = context_.queue.now();
    allocator_.end_job(outcome_.ending != JobEnding::normal);
    if (outcome_.ending == JobEnding::jcl_error) {
        announce(fmt::format("IEF453I {} JOB FAILED - JCL ERROR {}", name, time_field(now)));
    } else {
        tell_operator(fmt::format("IEF404I {} ENDED {}", name, time_field(now)));
    }
    context_.messages.write(fmt::format("IEF375I  JOB /{:8}/ START {}", name, accounting_stamp(*job_start_)));
    context_.messages.write(fmt::format("IEF376I  JOB /{:8}/ STOP  {} {}", name, accounting_stamp(now),
                                        processor_field(context_.processor_time)));
    return WorkState::done;
}

void JobRun::announce(const std::string& message) {
    context_.messages.write(message);
    tell_operator(message);
}

void JobRun::tell_operator(const std::string& message) const {
    if (context_.options.console) {
        context_.options.console(message);
    }
}

} // namespace glasshouse::os
