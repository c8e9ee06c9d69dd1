#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace glasshouse::os {

/// The terminal of a job that runs in the foreground. No call waits: the job's task is posted when a line has come or
/// the output has drained.
class Terminal {
public:
    virtual ~Terminal() = default;

    /// Control characters in it are printed as blanks.
    virtual void put_line(std::string_view text) = 0;
    /// So much is still to be printed that a program should wait before it puts more.
    virtual bool backed_up() const = 0;
    /// The next line that was typed, with its corrections made. If there is none, the terminal is given the keyboard.
    virtual std::optional<std::string> get_line() = 0;
    virtual std::size_t line_size() const = 0;
    /// Whether the user wants the messages that a batch job would have in its listing.
    virtual bool takes_programmer_messages() const { return true; }
};

} // namespace glasshouse::os
