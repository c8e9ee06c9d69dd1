#include "engine/os/execution/control_blocks.hpp"

#include "engine/core/ebcdic.hpp"
#include "engine/os/jobs/job_context.hpp"
#include "engine/os/supervisor/resident_stub.hpp"

namespace glasshouse::os {

namespace {

constexpr s360::Address task_words = stub::vector_table - 16;
constexpr std::size_t task_block_size = 256;
constexpr std::size_t io_table_names = 24;
constexpr std::size_t io_entry_size = 20;
constexpr std::size_t unit_block_size = 40;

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

std::size_t task_blocks_length(const StepServices& step) {
    constexpr std::size_t block = s360::Storage::block_size;
    const std::size_t length =
        task_block_size + io_table_names + 4 + step.allocations().size() * (io_entry_size + unit_block_size);
    return (length + block - 1) / block * block;
}

void build_task_blocks(s360::Storage& storage, s360::Address start, StepServices& step, Byte key) {
    const s360::Address table = start + task_block_size;
    storage.set_word(start + tcb::io_table, table.value());
    storage.write(start + tcb::key, Bytes{static_cast<Byte>(key << 4U)});
    storage.set_word(start + tcb::job_step_task, start.value());

    const auto names = storage.span(table, io_table_names);
    ebcdic::store(names, 0, 8, step.job().job().name);
    ebcdic::store(names, 8, 16, step.description().name);
    s360::Address unit = table + (io_table_names + step.allocations().size() * io_entry_size + 4);
    for (const DdAllocation& allocation : step.allocations()) {
        const auto entry = storage.span(table + io_table_offset(step, allocation), io_entry_size);
        entry[0] = io_entry_size;
        entry[3] = allocation.dd->kind == jcl::DdKind::sysout ? 0x02 : 0;
        ebcdic::store(entry, 4, 8, allocation.dd->name);
        if (device_type(allocation) != 0) {
            build_unit_block(storage.span(unit, unit_block_size), allocation, step.job().queue.volumes());
            store24(entry, 17, unit.value());
            unit = unit + unit_block_size;
        }
    }
}

std::size_t io_table_offset(const StepServices& step, const DdAllocation& allocation) {
    return io_table_names + static_cast<std::size_t>(&allocation - step.allocations().data()) * io_entry_size;
}

s360::Word device_type(const DdAllocation& allocation) {
    if (allocation.volume == nullptr) {
        return 0;
    }
    return allocation.volume->geometry() == media::ibm2311 ? 0x30002001 : 0x30C02008;
}

} // namespace glasshouse::os
