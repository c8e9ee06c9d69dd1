#pragma once

#include "engine/tso/caller.hpp"

namespace glasshouse::tso {

void send_command(const Invocation& invocation);
/// LISTBC: the messages that have been kept for the user.
void list_mail_command(const Invocation& invocation);

} // namespace glasshouse::tso
