#pragma once

#include "engine/os/execution/step_extension.hpp"
#include "engine/os/execution/storage/partitions.hpp"
#include "engine/os/supervisor/dispatcher.hpp"
#include "engine/os/units/operator_console.hpp"

namespace glasshouse::os {

/// Shares main storage and the processor among the steps that run System/360 code. They get the processor when no
/// task of the system wants it.
class ProgramDispatcher {
public:
    /// Who holds a name that ENQ has been given.
    struct Claim {
        const ProgramTask* holder;
        bool shared;
    };

    ProgramDispatcher(Clock& clock, s360::Storage& storage, Dispatcher& tasks, OperatorConsole& console,
                      ExtensionMaker extend);

    Clock& clock() const { return clock_; }
    s360::Storage& storage() const { return storage_; }
    Dispatcher& tasks() const { return tasks_; }
    OperatorConsole& console() const { return console_; }
    std::multimap<std::string, Claim>& claims() { return claims_; }
    void release_claims(const ProgramTask& holder);
    Partitions& partitions() { return partitions_; }
    std::unique_ptr<StepExtension> extend(Execution& execution) const { return extend_ ? extend_(execution) : nullptr; }

    void add(Execution& execution) { executions_.push_back(&execution); }
    void remove(const Execution& execution);
    /// One that has been waiting goes before those that have been computing.
    void prefer(Execution& execution);
    /// Lets every step that waits look again at what it waits for.
    void wake_all();

    /// Ends the programs that are out of time, and starts the exits of timers that have run out.
    void check_timers();
    /// The program to have the processor, which is charged for it until `interrupt`; null if none is ready.
    Execution* dispatch();
    /// The program that had the processor, if one did.
    Execution* interrupt();
    /// Programs that do not end by themselves soon after this are ended.
    void close_down();
    bool closed() const { return closing_time_ && clock_.now() >= *closing_time_; }

private:
    Clock& clock_;
    s360::Storage& storage_;
    Dispatcher& tasks_;
    OperatorConsole& console_;
    ExtensionMaker extend_;
    Partitions partitions_{storage_};
    std::multimap<std::string, Claim> claims_;
    std::vector<Execution*> executions_;
    Execution* running_ = nullptr;
    Time dispatched_at_;
    Timer tick_;
    Timer closing_alarm_;
    std::optional<Time> closing_time_;
};

} // namespace glasshouse::os
