#pragma once

#include "engine/os/access/open_files.hpp"
#include "engine/os/execution/contents.hpp"
#include "engine/os/execution/program_dispatcher.hpp"
#include "engine/os/execution/task_timer.hpp"

namespace glasshouse::os {

/// A job step while it runs System/360 code: its region, its programs and the state of its task.
/// The supervisor calls are in services/; they throw Abend. The destructor writes nothing on the packs.
class Execution {
public:
    /// What is left of a service that could not finish at once. It is called from the initiator's task.
    using Work = std::function<WorkState()>;
    /// Takes the state in which a routine returned; `state()` is by then its caller's.
    using Return = std::function<void(const ProgramState& returned)>;

    /// STAE.
    struct AbendExit {
        s360::Address routine;
        s360::Word parameter = 0;
        std::size_t depth = 0;
    };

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

    bool ready() const { return region_ && !work_ && !booked_ && !ended_ && !failure_; }
    void wake();
    void charge(Duration time) { time_.charge(time); }
    void check_timers();
    void supervisor_call();
    void program_check();

    // For services.

    ProgramState& state() { return state_; }
    s360::Word& reg(std::size_t number) { return state_.general[number]; }
    s360::Address address_in(std::size_t number) const { return state_.address_in(number); }
    ProgramStorage& storage() { return *storage_; }
    Region& region() { return *region_; }
    Contents& contents() { return *contents_; }
    StepFiles& step() { return files_; }
    OpenFiles& open_files() { return open_files_; }
    TaskTimer& timer() { return timer_; }
    ProgramDispatcher& programs() { return programs_; }
    s360::Address task_control_block() const { return partition_->control_blocks.start; }

    /// Storage for the program's own use. Throws Abend if there is none.
    s360::Address get_storage(std::size_t length, Subpool subpool);
    /// Starts a routine, with its address in register 15 and the supervisor's in 14. The caller sets the others.
    void call(s360::Address routine, Return on_return, Contents::Module* module = nullptr);
    /// As `call`, with a save area of its own.
    void call_exit(s360::Address routine, const Return& on_return);
    /// XCTL: the routine that was last called gives way to another, which returns in its place.
    void transfer(const std::function<Contents::Module&()>& find, std::string_view name);
    /// Returns from the routine that was last called.
    void leave();
    std::size_t depth() const { return requests_.size(); }
    /// The program waits until the work is done.
    void carry_on(Work work);
    void fail(const Abend& cause, bool dump);
    std::shared_ptr<OperatorReplies::Question> ask(std::string text, OperatorReplies::Answer answer);
    void call_library();
    /// SPIE: takes the address of a PICA, or zero, and gives the one before.
    s360::Address set_interruption_control(s360::Address control);

    std::vector<AbendExit> abend_exits;
    std::vector<std::shared_ptr<OperatorReplies::Question>> questions;
    unsigned console_messages = 0;
    unsigned job_messages = 0;

private:
    static constexpr std::size_t most_requests = 255;

    /// A routine that has been called and has not returned: OS/360's request block.
    struct Request {
        ProgramState caller;
        Work caller_work;
        Return on_return;
        Contents::Module* module = nullptr;
    };

    bool take_region(std::size_t module_length);
    void enter_first(Contents::Module& module, const std::string& parm);
    /// Runs a service, and sees to what it throws and to the disk time that it books.
    void guard(const std::function<void()>& service);
    void drop_request();
    bool take_interruption_exit();
    bool take_abend_exit(const Abend& cause, bool dump);
    void retry(const AbendExit& exit, s360::Address routine, s360::Address work_area);
    ServiceCall library_call();
    WorkState work();
    void close_files();

    ProgramDispatcher& programs_;
    Task& task_;
    TimeAllowance& time_;
    StepFiles files_;
    std::optional<Partition> partition_;
    std::optional<ProgramStorage> storage_;
    std::optional<Region> region_;
    std::optional<Contents> contents_;
    OpenFiles open_files_{*this};
    TaskTimer timer_;
    std::unique_ptr<RunTimeLibrary> library_;

    ProgramState state_;
    std::vector<Request> requests_;
    Work work_;
    Timer longest_wait_;
    bool waited_too_long_ = false;
    /// The drives have yet to make the accesses that it has booked.
    bool booked_ = false;
    Time flushed_at_;
    s360::Address interruption_control_;
    s360::Address interruption_element_;
    /// The depth of the SPIE exit, while one runs.
    std::optional<std::size_t> interruption_depth_;
    std::optional<ConditionCode> ended_;
    std::optional<Abend> failure_;
    bool dump_ = false;
};

} // namespace glasshouse::os
