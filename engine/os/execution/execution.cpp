#include "engine/os/execution/execution.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/control_blocks.hpp"
#include "engine/os/execution/failure/dump.hpp"
#include "engine/os/execution/job_step.hpp"
#include "engine/os/fortran/library.hpp"
#include "engine/os/services/services.hpp"
#include "engine/os/supervisor/resident_stub.hpp"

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
constexpr std::size_t save_area_size = 72;
constexpr Duration wait_limit = 30min;
/// No more of a program's output than this is lost with the power.
constexpr Duration flush_interval = 1s;
// The clock stands still while a service works. Without these charges, TIME= would never end a loop of calls.
constexpr Duration cost_of_a_call = 1us;
constexpr Duration cost_of_disk_access = 250us;

} // namespace

Execution::Execution(ProgramDispatcher& programs, Task& task, StepServices& step, TimeAllowance& time)
    : programs_(programs), task_(task), time_(time), files_(step.job(), step.description(), step.allocations()),
      timer_(programs, time), longest_wait_(programs.clock().timers(), [this] {
          waited_too_long_ = true;
          programs_.tasks().signal();
      }) {
    programs_.add(*this);
}

Execution::~Execution() {
    if (partition_) {
        programs_.give_back(*partition_);
    }
    programs_.remove(*this);
}

void Execution::start(FoundProgram program, std::string parm, std::function<void(s360::Address)> loaded) {
    work_ = [this, program = std::move(program), parm = std::move(parm), loaded = std::move(loaded)] {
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
    const std::size_t blocks = task_blocks_length(files_);
    const std::size_t stated = files_.description().region * kilobyte;
    const std::size_t wanted =
        stated != 0 ? std::max(stated, least_region) : std::max(usual_region, module_length + room_beside_module);
    const std::size_t most = ProgramDispatcher::dynamic_area.length - blocks;
    partition_ = programs_.take_partition(blocks, std::min((wanted + block - 1) / block * block, most));
    if (!partition_) {
        return false;
    }
    build_task_blocks(programs_.storage(), task_control_block(), files_, partition_->key);
    storage_.emplace(programs_.storage(), partition_->key);
    region_.emplace(partition_->region);
    contents_.emplace(*region_, *storage_);
    return true;
}

void Execution::enter_first(Contents::Module& module, const std::string& parm) {
    const s360::Address list = get_storage(8 + 100, Subpool::supervisor);
    storage_->set_word(list, 0x80000000U | (list + 6).value());
    storage_->set_halfword(list + 6, parm.size());
    storage_->store(list + 8, ebcdic::encode(parm));
    const s360::Address save_area = get_storage(save_area_size, Subpool::supervisor);
    programs_.storage().set_word(task_control_block() + tcb::first_save_area, save_area.value());

    state_.psw = {.system_mask = 0xFF, .key = partition_->key, .machine_check_mask = true, .problem_state = true};
    call(
        module.entry,
        [this](const ProgramState& last) { ended_ = static_cast<ConditionCode>(last.general[15] & 0xFFFU); }, &module);
    reg(1) = list.value();
    reg(13) = save_area.value();
}

WorkState Execution::run() {
    const bool was_ready = ready();
    booked_ = false;
    const WorkState state = work_ && !ended_ && !failure_ ? work() : WorkState::wait;
    if (ended_ && !failure_) {
        guard([this] {
            close_files();
            files_.close();
        });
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
    WorkState state = WorkState::done;
    // The work may call a routine or fail, and either takes what is in `work_`.
    Work current = std::exchange(work_, nullptr);
    guard([&] {
        state = current();
        files_.flush();
    });
    if (state != WorkState::done) {
        work_ = std::move(current);
    }
    if (state != WorkState::wait) {
        longest_wait_.cancel();
    } else if (region_ && !longest_wait_.pending()) {
        longest_wait_.start(wait_limit);
    }
    return state == WorkState::more ? state : WorkState::wait;
}

void Execution::close_files() {
    if (const auto library = std::move(library_)) {
        ServiceCall call = library_call();
        library->finish(call);
    }
    open_files_.close_all();
}

void Execution::wind_up(const Abend& cause, bool dump) {
    if (region_) {
        for (const std::string& line : describe_failure(*this, cause)) {
            files_.write_to_programmer(line);
        }
    }
    const auto attempt = [this](const std::function<void()>& part) {
        try {
            part();
        } catch (const Abend& another) {
            if (!failure_ || another.code() != failure_->code()) {
                files_.write_to_programmer(another.what());
            }
        } catch (const Error& error) {
            files_.write_to_programmer("IEC999I " + spool::printable(error));
        }
    };
    if (region_ && (dump || dump_)) {
        attempt([&] { write_abend_dump(*this, cause); });
    }
    if (const auto library = std::move(library_)) {
        ServiceCall call = library_call();
        attempt([&] { library->finish(call); });
    }
    open_files_.salvage();
    files_.discard();
}

void Execution::wake() {
    if (work_) {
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
        if (const auto exit = timer_.take_due_exit()) {
            call_exit(*exit, [this](const ProgramState& /*returned*/) { timer_.exit_returned(); });
        }
        if (timer_.take_ended_wait()) {
            wake();
        }
        if (ready() && programs_.clock().now() - flushed_at_ >= flush_interval) {
            flushed_at_ = programs_.clock().now();
            files_.flush();
        }
    });
}

void Execution::supervisor_call() {
    charge(cost_of_a_call);
    guard([this] { services::serve(*this); });
}

void Execution::guard(const std::function<void()>& service) {
    const auto attempt = [this](const auto& part) {
        try {
            part();
        } catch (const Abend& cause) {
            fail(cause, cause.code() != AbendCode{0x222});
        } catch (const Error& error) {
            fail({{0x001}, "IEC020I 001 - " + spool::printable(error)}, true);
        }
    };
    attempt(service);
    if (programs_.tasks().has_booking()) {
        // What has been written is about to be committed, so every open data set must have its end.
        attempt([this] {
            files_.flush();
            files_.job().messages.flush();
        });
        charge(cost_of_disk_access);
        booked_ = !task_.caught_up() || booked_;
    }
    if (ended_ || failure_) {
        task_.post();
    }
}

s360::Address Execution::get_storage(std::size_t length, Subpool subpool) {
    const auto address = region_->get(length, subpool);
    if (!address) {
        throw Abend({0x80A}, fmt::format("IEA705I 80A THE REGION OF {}K DOES NOT HAVE {} MORE BYTES",
                                         region_->whole().length / kilobyte, length));
    }
    return *address;
}

void Execution::call(s360::Address routine, Return on_return, Contents::Module* module) {
    if (requests_.size() == most_requests) {
        throw Abend({0x80A}, fmt::format("IEA705I 80A {} PROGRAMS AND EXITS ARE ALREADY ACTIVE", most_requests));
    }
    requests_.push_back({state_, std::exchange(work_, nullptr), std::move(on_return), module});
    if (module != nullptr) {
        ++module->calls;
        module->called = true;
    }
    state_.psw.address = routine;
    reg(14) = stub::exit_routine.value();
    reg(15) = routine.value();
}

void Execution::call_exit(s360::Address routine, const Return& on_return) {
    const s360::Address save_area = get_storage(save_area_size, Subpool::supervisor);
    call(routine, [this, save_area, on_return](const ProgramState& returned) {
        region_->free({save_area, save_area_size}, Subpool::supervisor);
        on_return(returned);
    });
    reg(13) = save_area.value();
}

void Execution::transfer(const std::function<Contents::Module&()>& find, std::string_view name) {
    Request& request = requests_.back();
    if (Contents::Module* const old = std::exchange(request.module, nullptr)) {
        --old->calls;
        // Its room is free for its successor, unless that is an entry point within it.
        if (!old->identified.contains(name)) {
            contents_->tidy();
        }
    }
    std::erase_if(abend_exits, [this](const AbendExit& exit) { return exit.depth >= depth(); });
    request.module = &find();
    ++request.module->calls;
    request.module->called = true;
    state_.psw.address = request.module->entry_for(name);
    reg(14) = stub::exit_routine.value();
    reg(15) = state_.psw.address.value();
}

void Execution::drop_request() {
    Request& request = requests_.back();
    state_ = request.caller;
    work_ = std::move(request.caller_work);
    if (request.module != nullptr) {
        --request.module->calls;
        contents_->tidy();
    }
    requests_.pop_back();
    std::erase_if(abend_exits, [this](const AbendExit& exit) { return exit.depth > depth(); });
    if (interruption_depth_ > depth()) {
        interruption_depth_.reset();
    }
}

void Execution::leave() {
    const ProgramState returned = state_;
    const Return on_return = std::move(requests_.back().on_return);
    // The step's own program stays until its files are closed, since it holds their DCBs and buffers.
    if (depth() > 1) {
        drop_request();
    }
    on_return(returned);
    wake();
}

void Execution::carry_on(Work work) {
    work_ = std::move(work);
    task_.post();
}

std::shared_ptr<OperatorReplies::Question> Execution::ask(std::string text, OperatorReplies::Answer answer) {
    services::count_console_message(*this);
    auto question =
        programs_.console().replies().ask(std::move(text), [this, answer = std::move(answer)](std::string_view reply) {
            guard([&] { answer(reply); });
            wake();
        });
    if (!question) {
        throw Abend({0xD23}, "IEA410I 100 QUESTIONS ARE ALREADY WAITING FOR THE OPERATOR");
    }
    return question;
}

ServiceCall Execution::library_call() {
    return {state_, *storage_, files_, [this](std::string text, OperatorReplies::Answer answer) {
                return ask(std::move(text), std::move(answer));
            }};
}

void Execution::call_library() {
    if (!library_) {
        library_ = fortran::make_library();
    }
    const auto serve = [this] {
        ServiceCall call = library_call();
        const WorkState state = library_->serve(call);
        ended_ = call.ended;
        return state;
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
