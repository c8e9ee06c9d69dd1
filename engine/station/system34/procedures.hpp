#pragma once

#include "engine/station/system34/program.hpp"

#include <memory>

namespace glasshouse::station::system34 {

/// Carries out a command. Returns the program that it starts, or null if it is done already. Throws Refusal.
std::unique_ptr<Program> run_procedure(const Statement& command, Facilities& facilities);

/// A typed line as it may be shown and logged.
std::string without_password(std::string_view line);

} // namespace glasshouse::station::system34
