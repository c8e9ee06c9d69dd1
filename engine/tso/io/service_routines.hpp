#pragma once

// What the I/O service routines share with those that are built on them.

#include "engine/tso/io/reading.hpp"

namespace glasshouse::tso {

namespace putline_code {
constexpr s360::Word attention = 4;
constexpr s360::Word not_written = 8;
constexpr s360::Word invalid = 12;
constexpr s360::Word no_storage = 16;
} // namespace putline_code

/// Throws Abend unless the blocks are where a program may have them.
Caller checked_caller(os::Execution& execution, s360::Address profile, s360::Address table, s360::Address event);

/// PUTGET's return code.
s360::Word putget_code(LineResult::Kind result);

/// Sets return code zero once the terminal has caught up, or `on_attention` if the caller's ECB is posted first.
void await_output(const Caller& caller, s360::Word on_attention, bool hold = false);

} // namespace glasshouse::tso
