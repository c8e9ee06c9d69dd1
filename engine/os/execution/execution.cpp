#include "engine/os/execution/execution.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/failure/dump.hpp"
#include "engine/os/execution/job_step.hpp"
#include "engine/os/fortran/library.hpp"
#include "engine/os/services/services.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

using namespace std::chrono_literals;

constexpr std::size_t kilobyte = 1024;
/// Two of these fit at once.
constexpr std::size_t usual_region = 216 * kilobyte;
constexpr std::size_t least_region = 52 * kilobyte;
constexpr std::size_t room_beside_module = 32 * kilobyte;
constexpr std::size_t foreground_region = 128 * kilobyte;
constexpr Duration wait_limit = 30min;
/// No more of a program's output than this is lost with the power.
constexpr Duration flush_interval = 1s;
// The clock stands still while a service works. Without these charges, TIME= would never end a loop of calls.
constexpr Duration cost_of_a_call = 1us;
constexpr Duration cost_of_disk_access = 250us;

} // namespace

Execution::Execution(ProgramDispatcher& programs, Task& task, StepServices& step, TimeAllowance& time)
    : programs_(programs), task_(task), time_(time), longest_wait_(programs.clock().timers(), [this] {
          waited_too_long_ = true;
          programs_.tasks().signal();
      }) {
    current_ = tasks_.emplace_back(std::make_unique<ProgramTask>(step, programs, time)).get();
    programs_.add(*this);
}

Execution::~Execution() {
    if (partition_ != nullptr) {
        programs_.partitions().give_back(*partition_);
    }
    programs_.remove(*this);
}

void Execution::start(FoundProgram program, std::string parm, std::function<void(s360::Address)> loaded) {
    task().attached.name = program.name;
    task().work = [this, program = std::move(program), parm = std::move(parm), loaded = std::move(loaded)] {
        if (!take_region(program.module.length)) {
            return WorkState::wait;
        }
        Contents::Module& module = contents_->bring_in(program);
        if (loaded) {
            loaded(module.area.start);
        }
        enter_first(module, parm);
        return WorkState::done;
    };
}

bool Execution::take_region(std::size_t module_length) {
    constexpr std::size_t block = s360::Storage::block_size;
    const bool foreground = step().job().options.terminal != nullptr;
    const std::size_t blocks = control_blocks_length(step(), foreground || task().attached.name == monitor_program);
    const std::size_t stated = step().description().region * kilobyte;
    const std::size_t usual = foreground ? foreground_region : usual_region;
    const std::size_t wanted =
        stated != 0 ? std::max(stated, least_region) : std::max(usual, module_length + room_beside_module);
    const std::size_t length = std::min((wanted + block - 1) / block * block, Partitions::dynamic_area.length - blocks);
    Partitions& partitions = programs_.partitions();
    partition_ = foreground ? &partitions.take_foreground(blocks, length) : partitions.take(blocks, length);
    if (partition_ == nullptr) {
        return false;
    }
    storage_.emplace(programs_.storage(), partition_->key, *partition_);
    protected_storage_.emplace(programs_.storage(), 0, *partition_);
    region_.emplace(partition_->region);
    contents_.emplace(*region_, *storage_);
    build_vector_table(programs_.storage(), programs_.clock().date_time());
    build_io_table(*protected_storage_, control_blocks(), step());
    extension_ = programs_.extend(*this);
    return true;
}

void Execution::enter_first(Contents::Module& module, const std::string& parm) {
    const s360::Address list = get_storage(8 + 100, Subpool::supervisor);
    storage_->set_word(list, 0x80000000U | (list + 6).value());
    storage_->set_halfword(list + 6, parm.size());
    storage_->store(list + 8, ebcdic::encode(parm));
    begin_task();
    transfer([&module]() -> Contents::Module& { return module; }, module.name);
    reg(1) = list.value();
}

/// Among equals, a task goes before its subtasks.
ProgramTask* Execution::first_ready() const {
    ProgramTask* first = nullptr;
    for (const auto& each : tasks_) {
        if (each && !each->work && each->dispatchable() && (first == nullptr || each->priority > first->priority)) {
            first = each.get();
        }
    }
    return first;
}

void Execution::take_processor() {
    current_ = first_ready();
    programs_.partitions().swap_in(*partition_);
}

WorkState Execution::run() {
    const bool was_ready = ready();
    booked_ = false;
    current_ = tasks_.front().get();
    reap();
    const WorkState state = work();
    if (ended_ && !failure_) {
        guard([this] { close_files(); });
        if (!failure_) {
            return WorkState::done;
        }
    }
    if (failure_) {
        // The step tells `wind_up` of it.
        throw Abend(*failure_);
    }
    if (!was_ready) {
        programs_.prefer(*this);
    }
    return state;
}

WorkState Execution::work() {
    const auto going_on = [this] { return !ended_ && !failure_; };
    if (extension_ && going_on()) {
        guard([this] { extension_->look(); });
    }
    bool more = false;
    for (std::size_t number = 0; number < tasks_.size() && going_on(); ++number) {
        current_ = tasks_[number].get();
        if (current_ == nullptr || !current_->dispatchable()) {
            continue;
        }
        if (!current_->end_exits.empty()) {
            const std::pair due = current_->end_exits.front();
            current_->end_exits.pop_front();
            guard([&] {
                call_exit(due.first, [](const ProgramState& /*returned*/) {});
                reg(1) = due.second.value();
            });
        } else if (current_->work) {
            WorkState state = WorkState::done;
            // The work may call a routine or fail, and either takes what is in `work`.
            Work current = std::exchange(current_->work, nullptr);
            guard([&] {
                state = current();
                flush_files();
            });
            if (state != WorkState::done && current_->stage == ProgramTask::Stage::running) {
                current_->work = std::move(current);
            }
            more = more || state == WorkState::more;
        }
    }
    current_ = tasks_.front().get();

    // A user at a terminal may think for any time.
    if (more || !region_ || first_ready() != nullptr || step().job().options.terminal != nullptr) {
        longest_wait_.cancel();
    } else if (!longest_wait_.pending()) {
        longest_wait_.start(wait_limit);
    }
    return more ? WorkState::more : WorkState::wait;
}

void Execution::flush_files() {
    for (const auto& each : tasks_) {
        if (each && each->stage != ProgramTask::Stage::ended) {
            each->files.flush();
        }
    }
}

void Execution::wind_up(const Abend& cause, bool dump) {
    ProgramTask& first = *tasks_.front();
    current_ = failed_ != nullptr ? failed_ : &first;
    failure_ = cause;
    if (region_ && step().job().options.terminal == nullptr) {
        for (const std::string& line : describe_failure(*this, cause)) {
            step().write_to_programmer(line);
        }
    }
    task().failure = cause;
    task().dump_wanted = region_ && (dump || dump_);
    if (current_ != &first) {
        let_fail(task());
        current_ = &first;
    }
    detach_all(first);
    salvage_files();
}

void Execution::wake() {
    if (std::ranges::any_of(tasks_, [](const auto& each) { return each && each->work; })) {
        task_.post();
    }
}

void Execution::check_timers() {
    if (ended_ || failure_) {
        return;
    }
    guard([this] {
        time_.check();
        if (programs_.closed()) {
            throw Abend({0x222}, "IEF301I THE SYSTEM WAS CLOSED DOWN WHILE THE PROGRAM RAN");
        }
        if (waited_too_long_) {
            throw Abend({0x522}, "IEA522I THE PROGRAM HAS WAITED FOR 30 MINUTES");
        }
        // A timer's exit may fail, and take the task's subtasks with it.
        current_ = tasks_.front().get();
        for (const auto& each : tasks_) {
            if (each && each->timer.running()) {
                within(*each, [this] { look_at_timer(); });
            }
        }
        if (programs_.clock().now() - flushed_at_ >= flush_interval && ready()) {
            flushed_at_ = programs_.clock().now();
            flush_files();
        }
    });
}

void Execution::look_at_timer() {
    if (const auto exit = task().dispatchable() ? timer().take_due_exit() : std::nullopt) {
        call_exit(*exit, [this](const ProgramState& /*returned*/) { timer().exit_returned(); });
    }
    if (timer().take_ended_wait()) {
        wake();
    }
}

void Execution::supervisor_call() {
    charge(cost_of_a_call);
    guard([this] { services::serve(*this); });
}

void Execution::attempt(const std::function<void()>& part) {
    try {
        part();
    } catch (const Abend& cause) {
        fail(cause, cause.code() != AbendCode{0x222});
    } catch (const Error& error) {
        fail({{0x001}, "IEC020I 001 - " + spool::printable(error)}, true);
    }
}

void Execution::guard(const std::function<void()>& service) {
    attempt(service);
    if (programs_.tasks().has_booking()) {
        // What has been written is about to be committed, so every open data set must have its end.
        attempt([this] {
            flush_files();
            step().job().messages.flush();
        });
        charge(cost_of_disk_access);
        booked_ = !task_.caught_up() || booked_;
    }
    if (ended_ || failure_) {
        task_.post();
    }
}

s360::Address Execution::get_storage(std::size_t length, Subpool subpool) {
    const auto address = region_->get(length, own(subpool));
    if (!address) {
        throw Abend({0x80A}, fmt::format("IEA705I 80A THE REGION OF {}K DOES NOT HAVE {} MORE BYTES",
                                         region_->whole().length / kilobyte, length));
    }
    return *address;
}

void Execution::carry_on(Work work) {
    task().work = std::move(work);
    task_.post();
}

std::shared_ptr<OperatorReplies::Question> Execution::ask(std::string text, OperatorReplies::Answer answer) {
    services::count_console_message(*this);
    auto question = programs_.console().replies().ask(
        std::move(text), [this, asker = current_, answer = std::move(answer)](std::string_view reply) {
            current_ = asker;
            guard([&] { answer(reply); });
            wake();
        });
    if (!question) {
        throw Abend({0xD23}, "IEA410I 100 QUESTIONS ARE ALREADY WAITING FOR THE OPERATOR");
    }
    return question;
}

ServiceCall Execution::library_call() {
    return {state(), *storage_, step(), [this](std::string text, OperatorReplies::Answer answer) {
                return ask(std::move(text), std::move(answer));
            }};
}

void Execution::call_library() {
    if (!task().library) {
        task().library = fortran::make_library();
    }
    const auto serve = [this] {
        ServiceCall call = library_call();
        const WorkState state = task().library->serve(call);
        if (call.ended) {
            task_returned(*call.ended);
        }
        return call.ended ? WorkState::done : state;
    };
    if (serve() != WorkState::done) {
        carry_on([this, serve] {
            time_.charge(system_program_turn);
            time_.check();
            return serve();
        });
    }
}

} // namespace glasshouse::os
