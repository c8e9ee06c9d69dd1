#include "engine/os/execution/job_step.hpp"

#include "engine/os/execution/execution.hpp"
#include "engine/os/execution/resident_routines.hpp"
#include "engine/os/linkage/loader.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

namespace {

class JobStep : public StepProgram {
public:
    JobStep(ProgramDispatcher& programs, Task& task, std::string_view name)
        : programs_(programs), task_(task), name_(name) {}

    WorkState run(StepServices& step) override {
        if (!time_) {
            time_.emplace(step, programs_.clock().speed());
            find(step);
        }
        const WorkState state = execution_ ? execution_->run() : run_own(step);
        if (state != WorkState::more) {
            return state;
        }
        // Going by way of the clock ends the engine's slice, so that the lines are looked at between turns.
        task_.post_after(Duration::zero());
        return WorkState::wait;
    }

    ConditionCode condition_code() const override {
        return execution_ ? execution_->condition_code() : own_->condition_code();
    }

    void abandon(const Abend& cause, bool dump) override {
        if (execution_) {
            execution_->wind_up(cause, dump);
        }
    }

private:
    void find(StepServices& step) {
        const auto libraries = step.has_dd("PGM=*.DD") ? step.libraries("PGM=*.DD") : program_libraries(step);
        if (auto program = find_program(libraries, name_)) {
            if (program->data.attributes.only_loadable) {
                throw Abend({0x406}, fmt::format("IEA703I 406 MODULE {} IS ONLY LOADABLE", name_));
            }
            execution_.emplace(programs_, task_, step, *time_).start(std::move(*program), step.parm());
        } else if (name_ == monitor_program) {
            execution_.emplace(programs_, task_, step, *time_).start(resident_program(name_), step.parm());
        } else if (name_ == "LOADER" || name_ == "IEWLDRGO") {
            auto loader = std::make_unique<Loader>();
            loader_ = loader.get();
            own_ = std::move(loader);
        } else {
            own_ = make_system_program(name_);
        }
        if (!execution_ && !own_) {
            throw Abend({0x806}, fmt::format("IEA703I 806-4 MODULE {} NOT FOUND", name_));
        }
    }

    WorkState run_own(StepServices& step) {
        time_->charge(system_program_turn);
        time_->check();
        const WorkState state = own_->run(step);
        if (state != WorkState::done || loader_ == nullptr || !loader_->program()) {
            return state;
        }
        execution_.emplace(programs_, task_, step, *time_)
            .start(*loader_->program(), loader_->program_parm(),
                   [this](s360::Address origin) { loader_->report(origin); });
        return WorkState::more;
    }

    ProgramDispatcher& programs_;
    Task& task_;
    std::string name_;
    std::optional<TimeAllowance> time_;
    std::unique_ptr<StepProgram> own_;
    Loader* loader_ = nullptr;
    std::optional<Execution> execution_;
};

} // namespace

std::unique_ptr<StepProgram> make_job_step(ProgramDispatcher& programs, Task& task, std::string_view name) {
    return std::make_unique<JobStep>(programs, task, name);
}

} // namespace glasshouse::os
