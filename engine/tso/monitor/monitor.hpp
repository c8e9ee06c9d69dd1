#pragma once

#include "engine/tso/environment.hpp"
#include "engine/tso/monitor/commands.hpp"

namespace glasshouse::tso {

/// IKJEFT01.
void run_monitor(os::Execution& execution);

/// Our terminal monitor program: READY, the attaching of commands, and what follows an attention or an abnormal end.
class Monitor : public Environment::Part {
public:
    explicit Monitor(Environment& environment) : environment_(environment) {}

    void start();
    /// Whether this is the task of a command that the monitor has attached.
    bool has_attached(const os::ProgramTask& task) const { return task_ != nullptr && task.parent == task_; }
    /// The innermost program of the command that it is holding; null if there is none.
    os::ProgramTask* held_program() const;

    void look() override;
    void task_ended(const os::ProgramTask& task) override;

private:
    Caller caller() const { return Caller(environment_.execution()); }
    void ask();
    void obey(const std::string& line);
    void await_command();
    void command_failed(os::ProgramTask& failing);
    void command_ended();
    void interrupt();
    void offer_choices();
    void choose(const Reply& reply);
    void abandon_commands(const Caller::Then& next);
    void finish();

    Environment& environment_;
    os::ProgramTask* task_ = nullptr;
    std::size_t depth_ = 0;
    /// The last is the one in hand; one before it is being tested.
    std::vector<os::ProgramTask*> commands_;
    bool failure_told_ = false;
    bool region_filled_ = false;
    bool finishing_ = false;
    s360::Word last_code_ = 0;
};

} // namespace glasshouse::tso
