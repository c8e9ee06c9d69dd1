#pragma once

#include "engine/tso/caller.hpp"
#include "engine/tso/environment.hpp"

namespace glasshouse::tso {

/// STAX.
void specify_attention_exit(os::Execution& execution);

/// Gives the routine of ours that is running an attention exit, in place of any that it had, until it returns.
/// At an attention whatever it was doing is dropped, and it carries on with `resume`. Its subtasks are left as they
/// are. An empty function removes the exit.
void on_attention(const Caller& caller, Caller::Then resume);

/// The terminal attention exit elements, and the taking of attentions.
class AttentionExits : public Environment::Part {
public:
    struct Exit {
        os::ProgramTask* task = nullptr;
        std::size_t depth = 0;
        /// For one of ours, which has no other field.
        Caller::Then resume{};
        s360::Address routine{};
        os::Area output{};
        os::Area input{};
        s360::Address parameter{};
        /// The depth of the task while the exit runs.
        std::optional<std::size_t> running{};
    };

    explicit AttentionExits(Environment& environment) : environment_(environment) {}

    /// Gives the parameter of the task's exit before it.
    s360::Address add(Exit exit, bool replace);
    /// The current task's newest: one of ours at this depth, or else a program's.
    void cancel(bool ours);
    /// Whether the current task is in an attention exit.
    bool within_exit() const;

    void look() override;
    void task_ended(const os::ProgramTask& task) override;

private:
    void tidy();
    bool deferred() const;
    void enter(Exit& exit);

    Environment& environment_;
    /// From the highest level down to the first.
    std::vector<Exit> exits_;
    unsigned pending_ = 0;
    /// The task of the exit of ours that has been entered since a line was last typed.
    const os::ProgramTask* last_ours_ = nullptr;
    unsigned lines_entered_ = 0;
};

} // namespace glasshouse::tso
