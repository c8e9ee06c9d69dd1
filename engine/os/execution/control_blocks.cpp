#include "engine/os/execution/control_blocks.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/jobs/job_context.hpp"
#include "engine/os/supervisor/resident_stub.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {

constexpr s360::Address task_words = stub::vector_table - 16;
constexpr std::size_t task_block_size = 176;
constexpr std::size_t extension_size = 128;
constexpr std::size_t io_table_start = most_tasks * task_block_size + extension_size;
constexpr std::size_t io_table_names = 24;
constexpr std::size_t io_entry_size = 20;
constexpr std::size_t unit_block_size = 40;
/// In the second byte of an entry.
constexpr std::size_t freed_entry = 0x80;

Byte entry_flags(jcl::DdKind kind) {
    if (kind == jcl::DdKind::terminal) {
        return 0x20;
    }
    return kind == jcl::DdKind::sysout ? 0x02 : 0;
}

void build_unit_block(std::span<Byte> block, const DdAllocation& allocation, dataset::MountedVolumes& volumes) {
    block[2] = 0xFF;
    block[3] = 0x88; // online and allocated
    for (const auto& mounted : volumes.all()) {
        if (&*mounted.volume == allocation.volume) {
            store16(block, 4, mounted.unit.value());
            ebcdic::store(block, 13, 3, mounted.unit.text());
        }
    }
    store32(block, 16, device_type(allocation));
    ebcdic::store(block, 28, 6, allocation.volume->serial());
}

} // namespace

s360::Word packed_digits(unsigned value) {
    s360::Word digits = 0;
    for (unsigned shift = 0; value > 0 && shift < 32; shift += 4, value /= 10) {
        digits |= value % 10 << shift;
    }
    return digits;
}

s360::Word packed_date(DateTime now) {
    const OrdinalDate date = ordinal_date(now);
    return packed_digits(static_cast<unsigned>(date.year % 100 * 1000 + date.day)) << 4U | 0x0FU;
}

void build_vector_table(s360::Storage& storage, DateTime now) {
    const s360::Address table = stub::vector_table;
    storage.set_word(s360::Address(16), table.value());
    storage.set_word(s360::Address(76), table.value());
    store16(storage.span(table - 6, 2), 0, 0x0050);   // the model
    storage.write(table - 4, ebcdic::encode("21.0")); // the release
    storage.set_word(table, task_words.value());
    storage.set_word(table + 56, packed_date(now));
    storage.write(table + 80, storage.read(stub::exit_routine, 4));
    storage.write(table + 116, Bytes{0x10}); // MVT
    storage.set_word(table + 164, s360::Storage::size - 1);
}

void set_current_task(s360::Storage& storage, s360::Address task_control_block) {
    storage.set_word(task_words, task_control_block.value());
    storage.set_word(task_words + 4, task_control_block.value());
}

s360::Word completion_code(AbendCode code) {
    return code.user ? code.value : s360::Word{code.value} << 12U;
}

AbendCode abend_code(s360::Word completion) {
    const auto system = static_cast<std::uint16_t>(completion >> 12U & 0xFFFU);
    return system != 0 ? AbendCode{system} : AbendCode{static_cast<std::uint16_t>(completion & 0xFFFU), true};
}

std::size_t control_blocks_length(const StepServices& step, bool allocates) {
    constexpr std::size_t block = s360::Storage::block_size;
    const std::size_t entries = std::max(step.description().dds.size(), allocates ? most_dd_statements : 0);
    const std::size_t length = io_table_start + io_table_names + 4 + entries * (io_entry_size + unit_block_size);
    return (length + block - 1) / block * block;
}

s360::Address task_block_address(Area blocks, std::size_t task) {
    return blocks.start + task * task_block_size;
}

Area extension_blocks(Area blocks) {
    return {task_block_address(blocks, most_tasks), extension_size};
}

void build_task_block(ProgramStorage& storage, Area blocks, std::size_t task, Byte key, s360::Address parent,
                      bool foreground) {
    const auto block = storage.change(task_block_address(blocks, task), task_block_size);
    std::ranges::fill(block, 0);
    store32(block, tcb::io_table, (blocks.start + io_table_start).value());
    block[tcb::key] = static_cast<Byte>(key << 4U);
    store32(block, tcb::job_step_task, blocks.start.value());
    store32(block, tcb::parent, parent.value());
    block[tcb::time_sharing_flags] = foreground ? 0x80 : 0;
}

void build_io_table(ProgramStorage& storage, Area blocks, StepServices& step) {
    const s360::Address table = blocks.start + io_table_start;
    const auto whole = storage.change(table, blocks.length - io_table_start);
    std::ranges::fill(whole, 0);
    ebcdic::store(whole, 0, 8, step.job().job().name);
    ebcdic::store(whole, 8, 16, step.description().name);
    const std::size_t room = (whole.size() - io_table_names - 4) / (io_entry_size + unit_block_size);
    const s360::Address units = table + (io_table_names + room * io_entry_size + 4);
    std::size_t next = 0;
    for (const DdTable::Group& group : step.job().dd_table.groups()) {
        if (group->back().entry >= room) {
            break;
        }
        for (; next < group->front().entry; ++next) {
            store16(whole, io_table_names + next * io_entry_size, io_entry_size << 8U | freed_entry);
        }
        for (const DdAllocation& allocation : *group) {
            const auto entry = whole.subspan(io_table_offset(allocation), io_entry_size);
            entry[0] = io_entry_size;
            entry[3] = entry_flags(allocation.dd->kind);
            ebcdic::store(entry, 4, 8, &allocation == group->data() ? allocation.dd->name : std::string());
            if (device_type(allocation) != 0) {
                const s360::Address unit = units + allocation.entry * unit_block_size;
                build_unit_block(storage.change(unit, unit_block_size), allocation, step.job().queue.volumes());
                store24(entry, 17, unit.value());
            }
        }
        next += group->size();
    }
}

std::size_t io_table_offset(const DdAllocation& allocation) {
    return io_table_names + allocation.entry * io_entry_size;
}

s360::Word device_type(const DdAllocation& allocation) {
    if (allocation.volume == nullptr) {
        return 0;
    }
    return allocation.volume->geometry() == media::ibm2311 ? 0x30002001 : 0x30C02008;
}

} // namespace glasshouse::os
