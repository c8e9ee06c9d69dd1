#pragma once

// The parts of the command line that both programs have.

#include "app/host/terminal_run.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace glasshouse::app {

inline void add_room_options(CLI::App& command, RunOptions& options) {
    command
        .add_option(
            "--attach", options.attachments,
            "a file on a device; or on lines tcp:PORT, telnet:PORT, dial:HOST:PORT or serial:DEVICE; may be repeated")
        ->type_name("UNIT=TARGET")
        ->allow_extra_args(false);
    command
        .add_option_function<std::string>(
            "--speed", [&](const std::string& word) { options.speed = word == "real" ? Speed::real : Speed::max; },
            "the period's own pace, or as fast as the host can")
        ->check(CLI::IsMember({"real", "max"}));
}

/// The status to end with, if the command line was wrong or asked only for help or the version.
inline std::optional<int> parse_command_line(CLI::App& program, int argc, char** argv) {
    try {
        program.parse(argc, argv);
        return std::nullopt;
    } catch (const CLI::ParseError& fault) {
        return program.exit(fault) == 0 ? 0 : 2;
    }
}

} // namespace glasshouse::app
