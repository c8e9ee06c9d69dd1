#pragma once

// Messages on their way out: identifiers, second levels, and the output line descriptors of programs.

#include "engine/tso/caller.hpp"
#include "engine/tso/io/terminal.hpp"

namespace glasshouse::tso {

/// As the user's profile wants it, with its identifier or without.
std::string_view shown_text(const Caller& caller, std::string_view message);

/// PUTLINE with INFOR. In a batch job nobody can ask for the second level, so it is written at once.
void write_message(const Caller& caller, const Message& message, std::optional<Editing> editing = std::nullopt);

/// Whether there are second-level messages, once any that the ECT has given up are gone.
bool has_second_level(const Caller& caller);
void forget_second_level(const Caller& caller);
/// The answer to a question mark: the chain, which is then gone, or word that there is none.
void write_second_level(const Caller& caller);
extern const std::string_view no_information;

/// The message of an output line descriptor, with its inserts made; nothing if it is malformed. Throws Abend if it
/// leads out of storage.
std::optional<Message> read_descriptor(const os::ProgramStorage& storage, s360::Address descriptor, bool multilevel);

} // namespace glasshouse::tso
