#pragma once

#include "engine/os/access/open_files.hpp"
#include "engine/os/execution/control_blocks.hpp"
#include "engine/os/execution/program_dispatcher.hpp"
#include "engine/os/execution/tasks/program_task.hpp"

namespace glasshouse::os {

/// A job step while it runs System/360 code: its region, its programs and its tasks.
/// The supervisor calls are in services/; they throw Abend. The destructor writes nothing on the packs.
class Execution {
public:
    Execution(ProgramDispatcher& programs, Task& task, StepServices& step, TimeAllowance& time);
    ~Execution();
    Execution(const Execution&) = delete;
    Execution& operator=(const Execution&) = delete;

    // For the step.

    /// Waits for a region, and calls the program in it. `loaded` is told the address at which it was put.
    void start(FoundProgram program, std::string parm, std::function<void(s360::Address)> loaded = {});
    /// As StepProgram::run.
    WorkState run();
    ConditionCode condition_code() const { return *ended_; }
    /// Puts away what open files hold, and reports on the program's state.
    void wind_up(const Abend& cause, bool dump);

    // For the dispatcher.

    bool ready() const { return region_ && !booked_ && !ended_ && !failure_ && first_ready() != nullptr; }
    /// Makes the task that is to have the processor the current one, with its region in storage.
    void take_processor();
    /// Has every service that waits look again at what it waits for.
    void wake();
    void charge(Duration time) { time_.charge(time); }
    void check_timers();
    void supervisor_call();
    void program_check();

    // For services. They act on the current task.

    ProgramTask& task() { return *current_; }
    ProgramState& state() { return current_->state; }
    s360::Word& reg(std::size_t number) { return state().general[number]; }
    s360::Address address_in(std::size_t number) const { return current_->state.address_in(number); }
    ProgramStorage& storage() { return *storage_; }
    /// With the supervisor's key, for the step's control blocks.
    ProgramStorage& protected_storage() { return *protected_storage_; }
    Region& region() { return *region_; }
    Contents& contents() { return *contents_; }
    StepFiles& step() { return current_->files; }
    OpenFiles& open_files() { return open_files_; }
    TaskTimer& timer() { return current_->timer; }
    const TimeAllowance& time() const { return time_; }
    ProgramDispatcher& programs() { return programs_; }
    /// Null if the system has none.
    StepExtension* extension() { return extension_.get(); }
    Area control_blocks() const { return partition_->control_blocks; }

    /// What the region calls the subpool that the task knows by this number.
    Subpool own(Subpool subpool) const;
    /// Storage for the program's own use. Throws Abend if there is none.
    s360::Address get_storage(std::size_t length, Subpool subpool);
    /// False, with nothing done, unless it is all in that subpool.
    bool free_storage(Area area, Subpool subpool) { return region_->free(area, own(subpool)); }
    /// The program waits until the work is done.
    void carry_on(Work work);
    std::shared_ptr<OperatorReplies::Question> ask(std::string text, OperatorReplies::Answer answer);
    void call_library();

    // tasks/requests.cpp

    /// Starts a routine, with its address in register 15 and the supervisor's in 14. The caller sets the others.
    void call(s360::Address routine, ProgramTask::Return on_return, Contents::Module* module = nullptr);
    /// As `call`, with a save area of its own. Gives the address of `extra` more bytes that last as long.
    s360::Address call_exit(s360::Address routine, ProgramTask::Return on_return, std::size_t extra = 0);
    /// XCTL: the routine that was last called gives way to another, which returns in its place.
    void transfer(const std::function<Contents::Module&()>& find, std::string_view name);
    /// Returns from the routine that was last called.
    void leave();
    /// Abandons the routines that were called beyond this depth, and any work of the one that is left.
    void unwind(std::size_t depth);
    std::size_t depth() const { return current_->requests.size(); }

    // tasks/subtasks.cpp

    /// Throws Abend if there are too many.
    ProgramTask& attach(Attachment attachment);
    /// Removes a subtask. One that has not ended is ended first, without its exits.
    void detach(ProgramTask& subtask);
    /// Begins the abnormal end of a subtask that is to be detached, so that its exits can clean up.
    void doom(ProgramTask& subtask);
    /// Lets a subtask that is `failing` end.
    void let_fail(ProgramTask& subtask);
    /// In the order of their numbers, and so with the job step's first.
    std::vector<ProgramTask*> tasks() const;
    /// Does something with another task as the current one. An Abend from it is that task's.
    void within(ProgramTask& task, const std::function<void()>& action);

    // failure/recovery.cpp

    void fail(const Abend& cause, bool dump);
    /// The whole step, whatever exits there are.
    void fail_step(const Abend& cause, bool dump);
    /// SPIE: takes the address of a PICA, or zero, and gives the one before.
    s360::Address set_interruption_control(s360::Address control);

    unsigned console_messages = 0;
    unsigned job_messages = 0;

private:
    static constexpr std::size_t most_requests = 255;

    bool take_region(std::size_t module_length);
    void enter_first(Contents::Module& module, const std::string& parm);
    void begin_task();
    ProgramTask* first_ready() const;
    /// Runs a service, and sees to what it throws and to the disk time that it books.
    void guard(const std::function<void()>& service);
    void attempt(const std::function<void()>& part);
    WorkState work();
    void look_at_timer();
    void flush_files();
    ServiceCall library_call();

    void drop_request();
    void task_returned(ConditionCode code);
    void close_files();
    void salvage_files();
    void end_subtask();
    void detach_all(const ProgramTask& parent);
    void reap();

    bool take_interruption_exit();
    bool take_abend_exit(const Abend& cause, bool dump);
    void retry(const AbendExit& exit, s360::Address routine, s360::Address work_area);

    ProgramDispatcher& programs_;
    Task& task_;
    TimeAllowance& time_;
    Partition* partition_ = nullptr;
    std::optional<ProgramStorage> storage_;
    std::optional<ProgramStorage> protected_storage_;
    std::optional<Region> region_;
    std::optional<Contents> contents_;
    /// By their numbers, with gaps.
    std::vector<std::unique_ptr<ProgramTask>> tasks_;
    ProgramTask* current_ = nullptr;
    OpenFiles open_files_{*this};
    std::unique_ptr<StepExtension> extension_;

    Timer longest_wait_;
    bool waited_too_long_ = false;
    /// The drives have yet to make the accesses that it has booked.
    bool booked_ = false;
    Time flushed_at_;
    std::optional<ConditionCode> ended_;
    std::optional<Abend> failure_;
    /// The task in which the step failed.
    ProgramTask* failed_ = nullptr;
    bool dump_ = false;
};

} // namespace glasshouse::os
