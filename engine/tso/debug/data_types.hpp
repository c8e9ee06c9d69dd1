#pragma once

// The assembler's data types, as TEST shows them and takes them.

#include "engine/core/bytes.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace glasshouse::tso::debug {

/// With I for an instruction.
constexpr std::string_view data_types = "CXBHFEDPZASYVI";

std::size_t default_length(char type);
std::size_t longest_length(char type);
/// There must be from one to `longest_length` bytes, and for an instruction all of it.
std::string show_value(char type, ByteView bytes);
/// For any type but an address or an instruction; nothing if the text is no such value.
std::optional<Bytes> make_value(char type, std::string_view text);

std::size_t instruction_length(Byte operation);
bool is_instruction(Byte operation);

} // namespace glasshouse::tso::debug
