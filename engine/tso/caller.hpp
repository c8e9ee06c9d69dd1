#pragma once

#include "engine/os/execution/execution.hpp"
#include "engine/tso/control_blocks.hpp"
#include "engine/tso/message.hpp"

namespace glasshouse::tso {

class Environment;

/// How a request for a line has ended.
struct Reply {
    enum class Outcome {
        line,
        attention,     ///< the caller's ECB has been posted
        cannot_prompt, ///< the profile or a procedure forbids it, or there is no terminal
        end_of_input,  ///< of the source on top of the stack, or of a batch job's commands
    };

    Outcome outcome = Outcome::line;
    std::string text{};
    bool from_terminal = true;
};

/// The program on whose behalf one of our service routines or commands is working. It is cheap to copy.
///
/// Nothing here waits. A call that takes a continuation returns at once, and must be the last thing that its caller
/// does. The routine ends, and its caller gets register 15, when a continuation has left nothing more to do. Whatever
/// they hold may be dropped at any point, by a DETACH or a reset, so no destructor may write on the packs.
class Caller {
public:
    using Then = std::function<void()>;
    using Answer = std::function<void(const Reply&)>;

    /// With the step's own UPT and ECT.
    explicit Caller(os::Execution& execution);
    /// `event` may be zero.
    Caller(os::Execution& execution, s360::Address profile, s360::Address table, s360::Address event = {});

    os::Execution& execution() const { return *execution_; }
    os::ProgramStorage& storage() const { return execution_->storage(); }
    os::JobContext& job() const { return execution_->step().job(); }
    Environment& environment() const;
    s360::Address profile_table() const { return profile_; }
    s360::Address environment_table() const { return table_; }
    /// Whether an attention exit has posted the caller's ECB.
    bool interrupted() const;
    /// One of the bits of upt::switches.
    bool profile_has(Byte bit) const { return (storage().byte(profile_ + upt::switches) & bit) != 0; }
    /// Empty under NOPREFIX.
    std::string prefix() const;

    void set_return_code(s360::Word code) const { execution_->reg(15) = code; }
    /// Goes on once others have had a turn, and the terminal has caught up.
    void then(Then next) const;
    /// Does a bounded `step` again and again, as `then` would, for as long as it gives true.
    void repeat(std::function<bool()> step, Then next = {}) const;
    /// Goes on once `done`, which is asked again whenever the step's task has been posted.
    void await(std::function<bool()> done, Then next) const;

    // The I/O service routines, in io/.

    /// PUTLINE with DATA.
    void put(std::string_view line) const;
    /// PUTLINE with INFOR.
    void say(const Message& message) const;
    /// Says it, flushes the stack and sets return code 12.
    void fail(const Message& message) const;
    /// PUTGET with PROMPT.
    void prompt(const Message& message, Answer answer) const;
    /// PUTGET with PTBYPS: the same, for a password.
    void prompt_hidden(const Message& message, Answer answer) const;
    /// PUTGET with MODE: the next command or subcommand, from the top of the stack.
    void next_command(const std::string& mode, Answer answer) const;
    /// The same, but end_of_input once the stack is no deeper than this; see InputStack::add_floor.
    void next_command_above(std::size_t depth, Answer answer) const;
    /// PUTGET with TERM: the same from the terminal, whatever the stack holds.
    void next_command_from_terminal(const std::string& mode, Answer answer) const;
    /// GETLINE, with no continuation. At a terminal, `lead` is typed first on the same line.
    void get_line(const std::string& lead, Answer answer) const;
    /// STACK with DELETE=ALL, as far as the procedures on it allow.
    void flush_stack() const;

private:
    os::Execution* execution_;
    s360::Address profile_;
    s360::Address table_;
    s360::Address event_;
};

/// The text of a command buffer, after its halfwords of length and offset.
struct CommandBuffer {
    std::string text;
    /// Where the operands begin, once the name has been scanned.
    std::size_t offset = 0;

    /// Throws Abend if it is not in storage. An offset past the text is taken as its end.
    static CommandBuffer read(const os::ProgramStorage& storage, s360::Address at);
    /// Into new storage of subpool 1.
    os::Area store(os::Execution& execution) const;
    std::string_view operands() const { return std::string_view(text).substr(offset); }
};

/// One use of one of our own command processors, whose return code starts as zero.
class Invocation : public Caller {
public:
    /// From the CPPL that register 1 points to.
    explicit Invocation(os::Execution& execution);
    /// For a subcommand.
    Invocation(const Caller& caller, CommandBuffer buffer) : Caller(caller), buffer_(std::move(buffer)) {}

    const CommandBuffer& buffer() const { return buffer_; }

private:
    CommandBuffer buffer_;
};

using Command = void (*)(const Invocation&);

} // namespace glasshouse::tso
