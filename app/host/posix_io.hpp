#pragma once

// Signals and standard input, which Qt leaves to each operating system.

#include <QSocketNotifier>
#include <functional>
#include <string>

namespace glasshouse::app {

/// Makes a write beyond the user's limit on file size fail as on a full disk, instead of ending the program.
void survive_file_size_limit();

/// Calls back, on this thread's event loop, at SIGINT, SIGTERM or SIGHUP. There can be one at a time.
class StopSignals {
public:
    explicit StopSignals(const std::function<void()>& stop);

private:
    QSocketNotifier notifier_;
};

/// Calls back with each line of standard input, without its line end. The end of the input ends nothing.
class StandardInput {
public:
    explicit StandardInput(std::function<void(const std::string& line)> take_line);

    /// A person is typing, and the terminal itself shows what is typed.
    static bool is_terminal();

private:
    void read_some();

    std::function<void(const std::string&)> take_line_;
    QSocketNotifier notifier_;
    std::string partial_;
};

} // namespace glasshouse::app
