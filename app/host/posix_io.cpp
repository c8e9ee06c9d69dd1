#include "app/host/posix_io.hpp"

#include "engine/core/error.hpp"

#include <array>
#include <cerrno>
#include <csignal>
#include <fcntl.h>
#include <unistd.h>
#include <utility>

namespace glasshouse::app {

namespace {

std::array<int, 2> signal_pipe{-1, -1};

void note_signal(int /*number*/) {
    const int saved = errno;
    const char any = 0;
    // If the pipe is full, a stop is on its way already.
    [[maybe_unused]] const auto written = write(signal_pipe[1], &any, 1);
    errno = saved;
}

int open_signal_pipe() {
    if (signal_pipe[0] < 0 && (pipe(signal_pipe.data()) != 0 || fcntl(signal_pipe[1], F_SETFL, O_NONBLOCK) != 0)) {
        throw Error("the host refuses a pipe for signals");
    }
    return signal_pipe[0];
}

} // namespace

StopSignals::StopSignals(const std::function<void()>& stop) : notifier_(open_signal_pipe(), QSocketNotifier::Read) {
    QObject::connect(&notifier_, &QSocketNotifier::activated, [stop] {
        char any = 0;
        if (read(signal_pipe[0], &any, 1) == 1) {
            stop();
        }
    });
    std::signal(SIGINT, note_signal);
    std::signal(SIGTERM, note_signal);
    // Under nohup it stays ignored.
    if (std::signal(SIGHUP, note_signal) == SIG_IGN) {
        std::signal(SIGHUP, SIG_IGN);
    }
    // A reader of the console who goes away must not bring the system down.
    std::signal(SIGPIPE, SIG_IGN);
}

void survive_file_size_limit() {
    std::signal(SIGXFSZ, SIG_IGN);
}

StandardInput::StandardInput(std::function<void(const std::string&)> take_line)
    : take_line_(std::move(take_line)), notifier_(STDIN_FILENO, QSocketNotifier::Read) {
    // In the background, reading then fails instead of stopping the process.
    std::signal(SIGTTIN, SIG_IGN);
    QObject::connect(&notifier_, &QSocketNotifier::activated, [this] { read_some(); });
}

bool StandardInput::is_terminal() {
    return isatty(STDIN_FILENO) == 1 && isatty(STDOUT_FILENO) == 1;
}

void StandardInput::read_some() {
    std::array<char, 4096> buffer{};
    const auto count = read(STDIN_FILENO, buffer.data(), buffer.size());
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) {
        return;
    }
    if (count <= 0) {
        notifier_.setEnabled(false);
        if (!partial_.empty()) {
            take_line_(std::exchange(partial_, {}));
        }
        return;
    }
    for (const char c : std::string_view(buffer.data(), static_cast<std::size_t>(count))) {
        if (c == '\n') {
            take_line_(std::exchange(partial_, {}));
        } else if (c != '\r') {
            partial_ += c;
        }
    }
}

} // namespace glasshouse::app
