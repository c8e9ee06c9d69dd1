#pragma once

// The control blocks that TSO's programs share, as the mapping macros in SYS1.MACLIB lay them out.

#include "engine/core/bytes.hpp"

namespace glasshouse::tso {

/// The command processor parameter list.
namespace cppl {
constexpr std::size_t command_buffer = 0;
constexpr std::size_t profile = 4;
constexpr std::size_t step_block = 8;
constexpr std::size_t environment = 12;
constexpr std::size_t size = 16;
} // namespace cppl

/// The user profile table.
namespace upt {
constexpr std::size_t switches = 12;
constexpr std::size_t character_delete = 13;
constexpr std::size_t line_delete = 14;
constexpr std::size_t prefix = 16;
constexpr std::size_t prefix_length = 23;
constexpr std::size_t size = 24;

constexpr Byte no_prompt = 0x40;
constexpr Byte message_ids = 0x20;
constexpr Byte no_intercom = 0x10;
constexpr Byte pause = 0x08;
constexpr Byte attention_deletes_line = 0x04;
constexpr Byte mode_messages = 0x02;
constexpr Byte programmer_messages = 0x01;
} // namespace upt

/// The protected step control block.
namespace pscb {
constexpr std::size_t userid = 0;
constexpr std::size_t userid_length = 7;
constexpr std::size_t unit_name = 8;
constexpr std::size_t authority = 16;
constexpr std::size_t profile = 52;
constexpr std::size_t profile_length = 56;
constexpr std::size_t region_size = 60;
constexpr std::size_t size = 72;

constexpr Byte may_submit = 0x20;
} // namespace pscb

/// The environment control table.
namespace ect {
constexpr std::size_t return_code = 0;
constexpr std::size_t io_work_area = 4;
constexpr std::size_t message_flags = 8;
constexpr std::size_t command = 12;
constexpr std::size_t subcommand = 20;
constexpr std::size_t switches = 28;
constexpr std::size_t more_switches = 40;
constexpr std::size_t size = 56;

/// In the first byte of `return_code`.
constexpr Byte abended = 0x80;
/// In `message_flags`.
constexpr Byte delete_second_level = 0x80;
// In `switches`.
constexpr Byte no_operands = 0x80;
constexpr Byte logoff = 0x10;
/// In `more_switches`.
constexpr Byte no_prompt_help = 0x04;
} // namespace ect

} // namespace glasshouse::tso
