#pragma once

// Getting a line through the input stack, for GETLINE and PUTGET.

#include "engine/tso/caller.hpp"
#include "engine/tso/io/terminal.hpp"

namespace glasshouse::tso {

struct LineRequest {
    enum class Purpose { data, command, reply };

    Purpose purpose = Purpose::data;
    /// A mode message or a prompt; for data, what leads the line at a terminal. It may be empty.
    Message message{};
    /// For a program's message.
    std::optional<Editing> editing{};
    bool from_terminal = false;
    /// The mode message is kept back until a question mark has been answered.
    bool silent_at_first = false;
    bool hidden = false;
    bool continues = true;
    bool answers_question_marks = true;
    bool waits_to_put = true;
    bool waits_to_get = true;
    bool stops_at_barrier = false;
    /// Second-level messages that the user has no way to ask for end the request, and are not just forgotten.
    bool guards_second_level = false;
    /// Nothing is read at this depth of the stack or below it.
    std::size_t floor = 0;
};

struct LineResult {
    enum class Kind {
        typed,
        from_job_input,
        from_stack,
        attention,
        cannot_prompt,
        second_level_unseen,
        end,
        failed,
        barrier,
        not_put,
        not_typed,
    };

    Kind kind = Kind::typed;
    std::string text{};
};

/// It must be the last thing that its caller does.
void read_line(const Caller& caller, LineRequest request, std::function<void(const LineResult&)> finish);

} // namespace glasshouse::tso
