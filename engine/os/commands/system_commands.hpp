#pragma once

#include "engine/os/commands/operator_command.hpp"

namespace glasshouse::os {

class System;

/// Carries a command out or refuses it, and answers on the console. False if it is a START, STOP or MODIFY that
/// names none of the system's own tasks, and so is for a subsystem.
bool obey_system_command(System& system, const OperatorCommand& command);

// Each of these has operands. They throw CommandRefused or jcl::JclError.

void display_command(System& system, const OperatorCommand& command);
void cancel_command(System& system, const OperatorCommand& command);
void hold_or_release_command(System& system, const OperatorCommand& command);
void reset_command(System& system, const OperatorCommand& command);
void vary_command(System& system, const OperatorCommand& command);
void mount_command(System& system, const OperatorCommand& command);
void unload_command(System& system, const OperatorCommand& command);
/// START, STOP or MODIFY. False if it is not for the reader, a writer or an initiator.
bool task_command(System& system, const OperatorCommand& command);

/// IEE301I.
void acknowledge(System& system, const OperatorCommand& command);

} // namespace glasshouse::os
