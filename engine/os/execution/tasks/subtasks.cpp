// The beginning and the end of tasks.

#include "engine/os/execution/execution.hpp"
#include "engine/os/execution/failure/dump.hpp"
#include "engine/os/services/services.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

using Stage = ProgramTask::Stage;

Abend detached_early(std::uint16_t code) {
    return {{code}, "IEA953I THE TASK WAS DETACHED BEFORE IT HAD ENDED"};
}

bool must_be_detached(const ProgramTask& task) {
    return task.attached.watched || task.attached.event != s360::Address() || task.attached.end_exit != s360::Address();
}

} // namespace

bool ProgramTask::dispatchable() const {
    if (stage != Stage::running || stopped) {
        return false;
    }
    for (const ProgramTask* above = parent; above != nullptr; above = above->parent) {
        if (above->stage != Stage::running || above->stopped ||
            std::ranges::any_of(above->requests, &Request::stops_subtasks)) {
            return false;
        }
    }
    return true;
}

bool ProgramTask::descends_from(const ProgramTask& other) const {
    return parent != nullptr && (parent == &other || parent->descends_from(other));
}

std::vector<ProgramTask*> Execution::tasks() const {
    std::vector<ProgramTask*> all;
    for (const auto& each : tasks_) {
        if (each) {
            all.push_back(each.get());
        }
    }
    return all;
}

void Execution::within(ProgramTask& task, const std::function<void()>& action) {
    ProgramTask* const before = std::exchange(current_, &task);
    attempt(action);
    current_ = before;
}

Subpool Execution::own(Subpool subpool) const {
    const std::size_t number = subpool_number(subpool);
    if (subpool == Subpool::modules || subpool == Subpool::supervisor) {
        return subpool;
    }
    const ProgramTask* owner = current_;
    while (number < owner->attached.shared_subpools.size() && owner->attached.shared_subpools[number]) {
        owner = owner->parent;
    }
    return owned_subpool(number, owner->number);
}

ProgramTask& Execution::attach(Attachment attachment) {
    reap();
    auto place = std::ranges::find_if(tasks_, [](const auto& each) { return !each; });
    if (place == tasks_.end()) {
        if (tasks_.size() == most_tasks) {
            throw Abend({0x72A}, fmt::format("IEA954I THE STEP ALREADY HAS {} TASKS", most_tasks));
        }
        place = tasks_.emplace(place);
    }
    ProgramTask& parent = task();
    ProgramTask& subtask = *(*place = std::make_unique<ProgramTask>(step(), programs_, time_));
    subtask.number = static_cast<std::size_t>(place - tasks_.begin());
    subtask.parent = &parent;
    subtask.priority = parent.priority + attachment.priority_change;
    std::ranges::copy_if(parent.abend_exits, std::back_inserter(subtask.abend_exits), &AbendExit::inherited);
    if (attachment.abend_exit) {
        subtask.abend_exits.push_back(*attachment.abend_exit);
    }
    for (AbendExit& exit : subtask.abend_exits) {
        exit = {exit.routine, exit.parameter, 1, exit.extended, true};
    }
    for (std::size_t number = 1; number < attachment.given_subpools.size(); ++number) {
        if (attachment.given_subpools[number]) {
            region_->hand_over(owned_subpool(number, parent.number), owned_subpool(number, subtask.number));
        }
    }
    const auto find = std::exchange(attachment.find, nullptr);
    attachment.library = attachment.library.empty() ? parent.attached.library : attachment.library;
    subtask.attached = std::move(attachment);

    within(subtask, [&] {
        begin_task();
        reg(1) = subtask.attached.register_1;
        transfer(find, subtask.attached.name);
    });
    task_.post();
    return subtask;
}

/// Leaves the task ready for a transfer to its first program.
void Execution::begin_task() {
    task().control_block = task_block_address(control_blocks(), task().number);
    build_task_block(*protected_storage_, control_blocks(), task().number, partition_->key,
                     task().parent != nullptr ? task().parent->control_block : s360::Address(),
                     step().job().options.terminal != nullptr);
    state().psw = {.system_mask = 0xFF, .key = partition_->key, .machine_check_mask = true, .problem_state = true};
    call(stub::exit_routine,
         [this](const ProgramState& last) { task_returned(static_cast<ConditionCode>(last.general[15] & 0xFFFU)); });
    reg(13) = get_storage(save_area_size, Subpool::task).value();
    protected_storage_->set_word(task().control_block + tcb::first_save_area, reg(13));
}

void Execution::task_returned(ConditionCode code) {
    reap();
    for (std::size_t number = 1; number < tasks_.size(); ++number) {
        if (tasks_[number] && tasks_[number]->parent == current_ && tasks_[number]->attached.watched) {
            detach(*tasks_[number]);
        }
    }
    if (std::ranges::count(tasks(), current_, &ProgramTask::parent) > 0) {
        throw Abend({0xA03}, "IEA955I THE TASK HAS ENDED WITHOUT DETACHING ITS SUBTASKS");
    }
    if (task().parent == nullptr) {
        ended_ = code;
        return;
    }
    task().abend_exits.clear();
    task().condition_code = code;
    task().failure.reset();
    close_files();
    end_subtask();
}

void Execution::close_files() {
    if (const auto library = std::move(task().library)) {
        ServiceCall call = library_call();
        library->finish(call);
    }
    open_files_.close_all();
    step().close();
}

void Execution::salvage_files() {
    const std::optional<Abend>& cause = task().failure;
    const auto salvage = [&](const std::function<void()>& part) {
        try {
            part();
        } catch (const Abend& another) {
            if (!cause || another.code() != cause->code()) {
                step().write_to_programmer(another.what());
            }
        } catch (const Error& error) {
            step().write_to_programmer("IEC999I " + spool::printable(error));
        }
    };
    if (cause && task().dump_wanted) {
        salvage([&] { write_abend_dump(*this, *cause); });
    }
    if (const auto library = std::move(task().library)) {
        ServiceCall call = library_call();
        salvage([&] { library->finish(call); });
    }
    open_files_.salvage();
    step().discard();
}

/// Its files are closed by now.
void Execution::end_subtask() {
    ProgramTask& ending = task();
    ending.stage = Stage::ended;
    const ProgramState last = state();
    unwind(0);
    state() = last;
    open_files_.forget();
    ending.timer.cancel();
    ending.questions.clear();
    for (Contents::Module* const module : std::exchange(ending.loaded, {})) {
        --module->loads;
    }
    contents_->tidy();
    region_->free_all_of(ending.number);
    programs_.release_claims(ending);
    if (extension_) {
        extension_->task_ended(ending);
    }

    const s360::Word code =
        ending.failure ? completion_code(ending.failure->code()) : static_cast<s360::Word>(ending.condition_code);
    protected_storage_->set_word(ending.control_block + tcb::completion_code, code);
    if (ending.attached.event != s360::Address()) {
        services::post_event(*storage_, ending.attached.event, code);
    }
    if (ending.attached.end_exit != s360::Address()) {
        ending.parent->end_exits.emplace_back(ending.attached.end_exit, ending.control_block);
    }
    task_.post();
}

void Execution::let_fail(ProgramTask& subtask) {
    detach_all(subtask);
    within(subtask, [this] {
        salvage_files();
        end_subtask();
    });
}

void Execution::doom(ProgramTask& subtask) {
    if (subtask.stage != Stage::running || std::exchange(subtask.doomed, true)) {
        return;
    }
    detach_all(subtask);
    subtask.stopped = false;
    within(subtask, [this] { fail(detached_early(0x33E), false); });
}

void Execution::detach(ProgramTask& subtask) {
    if (subtask.stage != Stage::ended) {
        subtask.failure = subtask.failure.value_or(detached_early(0x13E));
        // A dump is for those who let the end take its course.
        subtask.dump_wanted = false;
        let_fail(subtask);
    }
    std::erase_if(subtask.parent->end_exits, [&](const auto& due) { return due.second == subtask.control_block; });
    tasks_[subtask.number].reset();
}

void Execution::detach_all(const ProgramTask& parent) {
    for (std::size_t number = tasks_.size(); number-- > 1;) {
        if (tasks_[number] && tasks_[number]->parent == &parent) {
            detach(*tasks_[number]);
        }
    }
}

/// Nobody detaches a subtask that has neither an event nor an exit.
void Execution::reap() {
    for (auto& each : tasks_) {
        if (each && each->stage == Stage::ended && !must_be_detached(*each)) {
            each.reset();
        }
    }
}

} // namespace glasshouse::os
