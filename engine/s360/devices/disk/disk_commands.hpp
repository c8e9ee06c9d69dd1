#pragma once

// The commands of the 2841 and the 2314.

#include "engine/core/bytes.hpp"

namespace glasshouse::s360::disk_command {

constexpr Byte seek = 0x07;
constexpr Byte seek_cylinder = 0x0B;
constexpr Byte seek_head = 0x1B;
constexpr Byte recalibrate = 0x13;
constexpr Byte restore = 0x17;
constexpr Byte set_file_mask = 0x1F;
constexpr Byte space_count = 0x0F;
constexpr Byte release = 0x94;
constexpr Byte reserve = 0xB4;

constexpr Byte read_ipl = 0x02;
constexpr Byte read_data = 0x06;
constexpr Byte read_key_and_data = 0x0E;
constexpr Byte read_count = 0x12;
constexpr Byte read_record_zero = 0x16;
constexpr Byte read_home_address = 0x1A;
constexpr Byte read_count_key_and_data = 0x1E;

constexpr Byte write_data = 0x05;
constexpr Byte write_key_and_data = 0x0D;
constexpr Byte erase = 0x11;
constexpr Byte write_record_zero = 0x15;
constexpr Byte write_home_address = 0x19;
constexpr Byte write_count_key_and_data = 0x1D;
/// Writes a segment of an overflow record, other than the last.
constexpr Byte write_special_count_key_and_data = 0x01;

// A search is one of these four with `equal`, `high` or both.
constexpr Byte search_key = 0x09;
constexpr Byte search_key_and_data = 0x0D;
constexpr Byte search_identifier = 0x11;
constexpr Byte search_home_address = 0x19;
constexpr Byte equal = 0x20;
constexpr Byte high = 0x40;

/// With a read or a search: go on to the next head at the index point.
constexpr Byte multitrack = 0x80;

constexpr bool is_search(Byte command) {
    return (command & (equal | high)) != 0;
}

/// Without its multitrack and search condition bits.
constexpr Byte basic(Byte command) {
    return command & 0x1FU;
}

} // namespace glasshouse::s360::disk_command
