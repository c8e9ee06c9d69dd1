#pragma once

// A CLIST with its structure turned into jumps, which is what EXEC stacks.

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace glasshouse::tso::clist {

enum class Verb {
    command,
    blank, ///< a null line, for a command that reads data
    reply, ///< a line of DATA PROMPT
    test,  ///< goes to the target unless its condition holds
    jump,
    error,     ///< the action follows, and ends at the target
    attention, ///< the same
    end_of_action,
    closfile,
    control,
    exit,
    getfile,
    global,
    go_to,
    openfile,
    putfile,
    read,
    readdval,
    resume,
    set,
    termin,
    when,
    write,
    writenr,
};

struct Statement {
    Verb verb = Verb::command;
    std::string operands{};
    /// For listings and messages; empty for one that stands for no text of its own.
    std::string text{};
    /// From 1.
    std::size_t line = 0;
    std::size_t target = 0;
};

/// One of those of the PROC statement.
struct Parameter {
    enum class Kind { positional, flag, keyword };

    Kind kind = Kind::positional;
    std::string name;
    std::string default_value{};
};

struct Program {
    /// Nothing, without a PROC statement.
    std::optional<std::vector<Parameter>> parameters;
    std::vector<Statement> statements;
    std::map<std::string, std::size_t, std::less<>> labels;

    /// About how much storage it takes.
    std::size_t size() const;
};

/// The lines are without their numbers. Throws Fault, whose text names the line.
Program compile(std::span<const std::string> lines);

} // namespace glasshouse::tso::clist
