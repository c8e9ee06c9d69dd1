#pragma once

#include "engine/os/execution/execution.hpp"
#include "engine/tso/io/terminal.hpp"

#include <typeindex>

namespace glasshouse::tso {

class Session;
class Users;

/// What TSO keeps for one job step, in the foreground or not.
class Environment : public os::StepExtension {
public:
    /// What one part of TSO keeps for the step, such as its input stack. The destructor writes nothing on the packs.
    class Part {
    public:
        virtual ~Part() = default;
        /// As for os::StepExtension.
        virtual void look() {}
        virtual void task_ended(const os::ProgramTask& /*task*/) {}
    };

    Environment(os::Execution& execution, std::shared_ptr<Users*> users);
    static Environment& of(os::Execution& execution);

    os::Execution& execution() const { return execution_; }
    /// These two are null in a batch job.
    Session* session() const { return session_; }
    Terminal* terminal() const;
    /// Null while TSO is not running.
    Users* users() const { return *users_; }
    /// In a batch job it is the owner's, or else empty.
    const std::string& userid() const;

    /// Whether the step is a session or has used TSO's blocks. Until then no command is found in it.
    bool active() const { return step_block_ != s360::Address(); }
    /// These three build the PSCB, the UPT and the ECT if need be.
    s360::Address step_block();
    s360::Address profile_table();
    s360::Address environment_table();
    /// Puts the UPT and the ECT right again, after a program has gone wild.
    void restore_blocks();
    DateTime began() const { return began_; }
    /// STOP: posts the ECB that EXTRACT leads to.
    void post_stop();
    bool stop_posted() const { return stop_posted_; }

    /// Made from this environment when it is first asked for.
    template <std::derived_from<Part> Kind>
    Kind& part() {
        if (!parts_.contains(typeid(Kind))) {
            parts_.emplace(typeid(Kind), std::make_unique<Kind>(*this));
        }
        return static_cast<Kind&>(*parts_.at(typeid(Kind)));
    }

    os::Routine routine(std::string_view name) override;
    os::Routine supervisor_call(unsigned number) override;
    void look() override;
    void task_ended(const os::ProgramTask& task) override;
    s360::Address protected_step_block() const override { return step_block_; }
    s360::Address communication_list() const override { return communication_list_; }

private:
    void build_blocks();

    os::Execution& execution_;
    std::shared_ptr<Users*> users_;
    Session* session_ = nullptr;
    DateTime began_;
    s360::Address step_block_;
    s360::Address profile_table_;
    s360::Address environment_table_;
    s360::Address communication_list_;
    bool stop_posted_ = false;
    std::map<std::type_index, std::unique_ptr<Part>> parts_;
};

} // namespace glasshouse::tso
