#include "engine/tso/commands/session_commands.hpp"

#include "engine/tso/clock_text.hpp"
#include "engine/tso/environment.hpp"
#include "engine/tso/session/session.hpp"

namespace glasshouse::tso {

namespace {

void end_monitor(const Invocation& invocation, std::string next_command) {
    if (Session* const session = invocation.environment().session()) {
        session->last_command = std::move(next_command);
    }
    invocation.storage().change(invocation.environment_table() + ect::switches, 1).front() |= ect::logoff;
}

} // namespace

void show_time(const Caller& caller) {
    const DateTime now = caller.job().queue.now();
    caller.say({fmt::format("IKJ56650I TIME-{} CPU-{} SESSION-{} {}", clock_text(now),
                            clock_text(caller.execution().time().used()),
                            clock_text(now - caller.environment().began()), date_text(now))});
}

void time_command(const Invocation& invocation) {
    show_time(invocation);
}

void logon_command(const Invocation& invocation) {
    end_monitor(invocation, fmt::format("LOGON {}", invocation.buffer().operands()));
}

void logoff_command(const Invocation& invocation) {
    end_monitor(invocation, {});
}

} // namespace glasshouse::tso
