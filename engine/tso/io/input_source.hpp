#pragma once

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

/// An element of the input stack. No destructor writes on the packs.
class InputSource {
public:
    enum class Kind { terminal, barrier, data_set, list, procedure };
    enum class Use { command, data };

    struct Fetched {
        enum class Kind {
            line,
            more, ///< it is to be asked again once others have had a turn
            wait, ///< and once the task has been posted
            end,
            failed, ///< as `end`, but the stack is flushed too; the user has been told why
        };

        Kind kind = Kind::end;
        std::string text{};
    };

    explicit InputSource(Kind kind) : kind_(kind) {}
    virtual ~InputSource() = default;

    Kind kind() const { return kind_; }
    bool leads_to_terminal() const { return kind_ == Kind::terminal || kind_ == Kind::barrier; }

    /// Does bounded work. A source that leads to the terminal is not asked.
    virtual Fetched fetch(const Caller& /*caller*/, Use /*use*/) { return {}; }
    /// False for one that only takes output.
    virtual bool gives_input() const { return true; }
    /// It is known to have no more lines.
    virtual bool exhausted(const Caller& /*caller*/) const { return false; }
    /// For one that leads to the terminal: the command that was typed is its end.
    virtual bool ends_with(std::string_view /*command*/) { return false; }

    virtual bool allows_prompts() const { return true; }
    /// The answer that it has ready for a prompt.
    virtual std::optional<std::string> prepared_reply(const Caller& /*caller*/) { return std::nullopt; }
    /// It stays when a command fails, and so do those below it.
    virtual bool resists_flush() const { return false; }
    /// True if it has an attention routine, which it will now run.
    virtual bool take_attention() { return false; }
    /// True if it has taken a line that was on its way to the terminal.
    virtual bool take_output(std::string_view /*line*/, bool /*is_message*/) { return false; }

    virtual void close_files() {}
    /// It has been taken off the stack.
    virtual void removed() { close_files(); }

private:
    Kind kind_;
};

} // namespace glasshouse::tso
