#pragma once

// What the terminal control macros share with the PROFILE and TERMINAL commands.

#include "engine/tso/environment.hpp"

namespace glasshouse::tso {

/// Whether it can be typed, and so can be a character that deletes.
bool is_on_keyboard(char character);
/// Whether the terminal has a key for attention that can end a line.
bool has_attention_key(const Terminal& terminal);

/// Offers the user the keyboard whenever it has been locked for this long. Zero ends that.
void pause_every(Environment& environment, Duration time);

/// From a pair of tables in storage. Throws Abend if they are not there.
Translation read_translation(const os::ProgramStorage& storage, s360::Address tables, std::string name);

} // namespace glasshouse::tso
