#pragma once

// The control blocks that programs read, with OS/360's offsets. The supervisor itself goes by none of them.

#include "engine/os/execution/region.hpp"
#include "engine/os/programs/step_program.hpp"
#include "engine/s360/storage.hpp"

namespace glasshouse::os {

namespace tcb {
constexpr std::size_t interruption_element = 4;
constexpr std::size_t io_table = 12;
constexpr std::size_t completion_code = 16;
constexpr std::size_t key = 28;
constexpr std::size_t first_save_area = 112;
constexpr std::size_t job_step_task = 124;
} // namespace tcb

/// The CVT, and the pointer to it at location 16.
void build_vector_table(s360::Storage& storage, DateTime now);
void set_current_task(s360::Storage& storage, s360::Address task_control_block);
/// 00YYDDDF.
s360::Word packed_date(DateTime now);
/// One digit in each four bits.
s360::Word packed_digits(unsigned value);

/// The room for `build_task_blocks`, in blocks of 2K.
std::size_t task_blocks_length(const StepServices& step);
/// A TCB at `start`, followed by the TIOT and a UCB for each of its entries.
void build_task_blocks(s360::Storage& storage, s360::Address start, StepServices& step, Byte key);
/// Where a DD statement's entry is, from the start of the TIOT.
std::size_t io_table_offset(const StepServices& step, const DdAllocation& allocation);
/// UCBTYP; zero for a dummy.
s360::Word device_type(const DdAllocation& allocation);

} // namespace glasshouse::os
