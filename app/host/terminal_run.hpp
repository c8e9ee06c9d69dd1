#pragma once

#include "engine/core/clock.hpp"
#include "engine/site/attachment.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace glasshouse::app {

struct RunOptions {
    std::filesystem::path site;
    std::vector<std::string> attachments{};
    /// It is run in place of the central machine.
    std::optional<site::WorkStation> station{};
    std::string load_unit = "230";
    Speed speed = Speed::max;
    bool manual = false;
    std::optional<std::string> until{};
    bool until_wait = false;
};

/// Powers on, loads and runs the site with standard input and output as its console, until it has closed down.
/// Throws InputError if it cannot start, and Error if it ends out of order.
void run_in_terminal(const RunOptions& options);

/// Runs a program's work, reports any failure on standard error, and gives the exit status.
int reporting_failures(const char* program, const std::function<int()>& work) noexcept;

} // namespace glasshouse::app
