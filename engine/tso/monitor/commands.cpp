#include "engine/tso/monitor/commands.hpp"

#include "engine/tso/monitor/attention.hpp"
#include "engine/tso/monitor/launch.hpp"
#include "engine/tso/monitor/monitor.hpp"

namespace glasshouse::tso {

namespace {

using Stage = os::ProgramTask::Stage;

constexpr std::size_t shared_subpool = 78;

} // namespace

os::Attachment command_attachment(std::string name, std::function<os::Contents::Module&()> find,
                                  s360::Word register_1) {
    os::Attachment attachment{
        .find = std::move(find), .name = std::move(name), .register_1 = register_1, .watched = true};
    attachment.shared_subpools[shared_subpool] = true;
    return attachment;
}

void run_program(const Caller& caller, os::Attachment attachment, std::function<void(os::ConditionCode)> returned) {
    attachment.watched = true;
    await_program(caller, caller.execution().attach(std::move(attachment)), std::move(returned));
}

void await_program(const Caller& caller, os::ProgramTask& program, std::function<void(os::ConditionCode)> returned) {
    os::Execution& execution = caller.execution();
    program.attached.offered_to_monitor = caller.environment().part<Monitor>().has_attached(execution.task());
    caller.await(
        [&program] {
            return program.attached.offered_to_monitor ? program.stage == Stage::ended
                                                       : program.stage != Stage::running;
        },
        [&execution, &program, returned = std::move(returned)] {
            if (program.stage == Stage::failing) {
                execution.let_fail(program);
            }
            const std::optional<os::Abend> failure = program.failure;
            const os::ConditionCode code = program.condition_code;
            execution.detach(program);
            if (failure) {
                execution.fail(*failure, false);
            } else if (returned) {
                returned(code);
            }
        });
}

void await_subtask(const Caller& caller, os::ProgramTask& subtask, const CommandOptions& options, Completed completed) {
    os::Execution& execution = caller.execution();
    const auto completion = std::make_shared<Completion>();
    // A request of its own gives this an attention exit below any that the caller has.
    execution.call(os::stub::exit_routine,
                   [caller, completion, completed = std::move(completed)](const auto& /*state*/) {
                       caller.then([completion, completed] { completed(*completion); });
                   });
    const auto end = [caller, &execution, &subtask] {
        on_attention(caller, {});
        execution.detach(subtask);
    };
    on_attention(caller, [caller, &execution, &subtask, completion, end] {
        *completion = {Completion::Kind::interrupted, subtask.attached.name};
        const bool second_time = subtask.doomed;
        execution.doom(subtask);
        caller.await([&subtask, second_time] { return second_time || subtask.stage != Stage::running; }, end);
    });
    caller.await([&subtask] { return subtask.stage != Stage::running; },
                 [caller, &execution, &subtask, options, completion, end] {
                     if (subtask.stage == Stage::failing) {
                         if (options.complain) {
                             report_failure(caller, subtask);
                         }
                         subtask.dump_wanted = subtask.dump_wanted && options.dump;
                         execution.let_fail(subtask);
                     }
                     *completion = completion_of(subtask);
                     end();
                 });
}

void run_command(const Caller& caller, const std::string& line, const CommandOptions& options, Completed completed) {
    const Launch launch = launch_command(caller, line, options, std::nullopt);
    if (launch.task != nullptr) {
        await_subtask(caller, *launch.task, options, std::move(completed));
    } else {
        caller.then([refusal = launch.refusal, completed = std::move(completed)] { completed(refusal); });
    }
}

os::ProgramTask* held_task(const Caller& caller) {
    return caller.environment().part<Monitor>().held_program();
}

} // namespace glasshouse::tso
