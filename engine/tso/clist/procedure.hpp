#pragma once

#include "engine/tso/clist/fault.hpp"
#include "engine/tso/clist/files.hpp"
#include "engine/tso/clist/program.hpp"
#include "engine/tso/clist/variables.hpp"
#include "engine/tso/io/input_stack.hpp"

namespace glasshouse::tso::clist {

/// A CLIST on the input stack. It carries out its statements when it is asked for a line, until it comes to a command.
class Procedure : public InputSource {
public:
    /// What all the procedures that are nested may take, with their variables.
    static constexpr std::size_t most_storage = std::size_t{4} * 1024 * 1024;

    /// It is nested in any that the stack already has. Throws Fault.
    Procedure(const Caller& caller, std::string name, Program program);

    Variables& variables() { return variables_; }
    const Program& program() const { return program_; }
    /// Throws Fault if the variable is not one that can be set.
    void assign(const std::string& name, Value value);

    Fetched fetch(const Caller& caller, Use use) override;
    bool exhausted(const Caller& /*caller*/) const override { return next_ >= program_.statements.size(); }
    bool allows_prompts() const override { return variables_.is_on("SYSPROMPT"); }
    std::optional<std::string> prepared_reply(const Caller& caller) override;
    bool resists_flush() const override { return !variables_.is_on("SYSFLUSH") || on_error_.has_value(); }
    bool take_attention() override;
    bool take_output(std::string_view line, bool is_message) override;
    void removed() override;

private:
    /// The statements of an ERROR or ATTN action.
    struct Action {
        std::size_t first = 0;
        std::size_t end = 0;
    };
    struct Running {
        Action action;
        std::size_t resume = 0;
        bool for_attention = false;
    };
    /// Nothing, if it can go straight on.
    using Outcome = std::optional<Fetched>;

    Procedure(const Caller& caller, std::string name, Program program, const Procedure* outer);

    // procedure.cpp
    Outcome step(const Caller& caller, Use use);
    void take_return_code(const Caller& caller);
    void note_code(std::int32_t code);
    bool in_action(bool for_attention) const;
    void enter(const Action& action, bool for_attention);
    Outcome recover(const Caller& caller, const Statement& statement, const Fault& fault);
    Fetched give(const Caller& caller, const std::string& line, Use use);
    static Fetched finish(const Caller& caller, std::int32_t code, Fetched::Kind how);

    // statements.cpp
    Expansion expand(const Caller& caller, std::string_view text);
    std::string expanded(const Caller& caller, std::string_view text);
    /// Names as statements give them: each without its first ampersand, and with any variables after that replaced.
    std::vector<std::string> names_in(const Caller& caller, std::string_view text);
    void list(const Statement& statement, std::string_view done);
    Outcome branch(const Caller& caller, const Statement& statement);
    Outcome obey(const Caller& caller, const Statement& statement);
    void set(const Caller& caller, const Statement& statement);
    void control(std::string_view operands);
    void go_to(const std::string& label);
    Fetched exit(const Caller& caller, const Statement& statement);
    Outcome when(const Caller& caller, const Statement& statement, Use use);
    Outcome read(const Caller& caller, const Statement& statement);
    void distribute(const std::vector<std::string>& names, std::string_view line);
    Outcome use_file(const Caller& caller, const Statement& statement);
    Fetched hand_to_terminal(const Caller& caller, std::string_view delimiters);

    InputStack& stack_;
    std::string name_;
    Program program_;
    Variables variables_;
    std::shared_ptr<Files> files_;
    bool outermost_;

    std::size_t next_ = 0;
    /// The statement at `next_` has begun, and is waiting for the terminal.
    bool waiting_ = false;
    /// The command whose return code is still to be looked at.
    std::optional<std::string> command_;
    std::int32_t command_code_ = 0;
    std::optional<Action> on_error_;
    std::optional<Action> on_attention_;
    std::vector<Running> running_;
    std::size_t work_ = 0;
};

/// Whether a return code meets the condition of WHEN SYSRC(condition). Throws Fault.
bool code_meets(std::int32_t code, std::string_view condition);

} // namespace glasshouse::tso::clist
