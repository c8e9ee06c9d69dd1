#pragma once

#include "engine/os/execution/contents.hpp"
#include "engine/os/execution/task_timer.hpp"
#include "engine/os/jobs/allocation/step_files.hpp"

#include <bitset>
#include <deque>

namespace glasshouse::os {

/// What is left of a service that could not finish at once. It is called from the initiator's task.
using Work = std::function<WorkState()>;

/// STAE, ESTAE, and the STAI and ESTAI of ATTACH.
struct AbendExit {
    s360::Address routine;
    s360::Word parameter = 0;
    std::size_t depth = 0;
    /// ESTAE and ESTAI: it gets the longer work area, and stays in force after a retry.
    bool extended = false;
    /// Named on an ATTACH, and so passed on to every subtask.
    bool inherited = false;
    bool entered = false;
};

/// The operands of ATTACH.
struct Attachment {
    /// Gives the first program. It is called under the new task, which ends abnormally if it throws.
    std::function<Contents::Module&()> find;
    std::string name;
    s360::Word register_1 = 0;
    s360::Address event{};
    s360::Address end_exit{};
    std::optional<AbendExit> abend_exit{};
    std::bitset<128> shared_subpools{};
    std::bitset<128> given_subpools{};
    /// TASKLIB: the DD statement of libraries that are searched first.
    std::string library{};
    int priority_change = 0;
    /// A routine of ours looks after it. So it stays until it is detached, and is `failing` before any abnormal end.
    bool watched = false;
    /// Its parent is a command, which leaves an abnormal end of it for the terminal monitor to deal with.
    bool offered_to_monitor = false;
};

/// The job step's task or one of its subtasks: OS/360's task control block.
struct ProgramTask {
    /// Takes the state in which a routine returned; the task's state is by then its caller's.
    using Return = std::function<void(const ProgramState& returned)>;

    /// A routine that has been called and has not returned: OS/360's request block.
    struct Request {
        ProgramState caller;
        Work caller_work;
        Return on_return;
        Contents::Module* module = nullptr;
        /// Storage that the supervisor got for the routine.
        Area scratch{};
        bool defers_attention = false;
        /// An attention exit: the task's subtasks stand still until it has returned.
        bool stops_subtasks = false;
    };

    enum class Stage {
        running,
        failing, ///< it stands as it was at the failure, until its watcher lets it go on or end
        ended
    };

    ProgramTask(StepServices& step, ProgramDispatcher& programs, const TimeAllowance& time)
        : files(step.job(), step.description()), timer(programs, time) {}

    /// Whether it or a service of its own may go on.
    bool dispatchable() const;
    bool descends_from(const ProgramTask& other) const;

    /// Its place among the step's tasks; the job step's is 0.
    std::size_t number = 0;
    s360::Address control_block;
    ProgramTask* parent = nullptr;
    /// Without `find`.
    Attachment attached;
    int priority = 0;

    Stage stage = Stage::running;
    /// STATUS STOP. Its subtasks stand still too.
    bool stopped = false;
    /// It is being detached, so its exits may clean up but not retry.
    bool doomed = false;
    ConditionCode condition_code{};
    std::optional<Abend> failure;
    bool dump_wanted = false;

    ProgramState state;
    std::vector<Request> requests;
    Work work;
    std::vector<AbendExit> abend_exits;
    /// The end-of-task exits that are due, each with its subtask's control block.
    std::deque<std::pair<s360::Address, s360::Address>> end_exits;
    s360::Address interruption_control;
    s360::Address interruption_element;
    /// The depth of the SPIE exit, while one runs.
    std::optional<std::size_t> interruption_depth;

    // What it holds, and gives up at its end.
    StepFiles files;
    TaskTimer timer;
    std::unique_ptr<RunTimeLibrary> library;
    std::vector<Contents::Module*> loaded;
    std::vector<std::shared_ptr<OperatorReplies::Question>> questions;
};

} // namespace glasshouse::os
