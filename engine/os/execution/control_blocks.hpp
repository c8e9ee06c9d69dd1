#pragma once

// The control blocks that programs read, with OS/360's offsets. The supervisor itself goes by none of them.

#include "engine/os/execution/region.hpp"
#include "engine/os/execution/service_call.hpp"
#include "engine/s360/storage.hpp"

namespace glasshouse::os {

namespace tcb {
constexpr std::size_t interruption_element = 4;
constexpr std::size_t io_table = 12;
constexpr std::size_t completion_code = 16;
constexpr std::size_t key = 28;
constexpr std::size_t first_save_area = 112;
constexpr std::size_t job_step_task = 124;
constexpr std::size_t parent = 132;
constexpr std::size_t time_sharing_flags = 148;
} // namespace tcb

constexpr std::size_t save_area_size = 72;
constexpr std::size_t most_tasks = 24;

/// The CVT, and the pointer to it at location 16.
void build_vector_table(s360::Storage& storage, DateTime now);
void set_current_task(s360::Storage& storage, s360::Address task_control_block);
/// 00YYDDDF.
s360::Word packed_date(DateTime now);
/// One digit in each four bits.
s360::Word packed_digits(unsigned value);

/// As a TCB or an ECB holds it.
s360::Word completion_code(AbendCode code);
AbendCode abend_code(s360::Word completion);

// A partition's control blocks are its TCBs, room for the extension's, the TIOT, and a UCB for each entry of that.

/// In blocks of 2K. A step that may allocate as it runs gets room for `most_dd_statements`.
std::size_t control_blocks_length(const StepServices& step, bool allocates);
s360::Address task_block_address(Area blocks, std::size_t task);
Area extension_blocks(Area blocks);
void build_task_block(ProgramStorage& storage, Area blocks, std::size_t task, Byte key, s360::Address parent,
                      bool foreground);
/// Entries for which there is no room are left out.
void build_io_table(ProgramStorage& storage, Area blocks, StepServices& step);
/// Where a DD statement's entry is, from the start of the TIOT.
std::size_t io_table_offset(const DdAllocation& allocation);
/// UCBTYP; zero for a dummy.
s360::Word device_type(const DdAllocation& allocation);

} // namespace glasshouse::os
