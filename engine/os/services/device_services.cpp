#include "engine/core/ebcdic.hpp"
#include "engine/os/execution/control_blocks.hpp"
#include "engine/os/services/services.hpp"

namespace glasshouse::os::services {

namespace {

/// Cylinders, tracks a cylinder, track length, the overheads of a keyed block and of a last one, what a key adds,
/// a flag, and the tolerance over 512.
void store_device_table(std::span<Byte> table, const media::Geometry& geometry) {
    store16(table, 0, media::Geometry::all_cylinders);
    store16(table, 2, geometry.heads);
    store16(table, 4, geometry.track_capacity);
    table[6] = static_cast<Byte>(geometry.record_overhead + geometry.key_overhead);
    table[7] = table[8] = static_cast<Byte>(geometry.key_overhead);
    table[9] = 1;
    store16(table, 10, geometry.tolerance / 4);
}

Bytes job_file_block(const DdAllocation& allocation) {
    constexpr std::array<Byte, 4> statuses{0xC0, 0x40, 0x48, 0x80};
    const jcl::DdDescription& dd = *allocation.dd;
    Bytes block(jfcb::size);
    ebcdic::store(block, 0, 44, dd.kind == jcl::DdKind::dummy ? "NULLFILE" : allocation.name);
    ebcdic::store(block, jfcb::member, 8, dd.member);
    block[52] = dd.kind == jcl::DdKind::sysout || dd.kind == jcl::DdKind::in_stream ? 0x20 : 0;
    block[66] = 0x02; // standard labels
    block[86] = dd.member.empty() ? 0 : 0x01;
    block[87] = statuses.at(static_cast<std::size_t>(dd.status)) | (dd.temporary() ? 0x01 : 0);
    store16(block, jfcb::organization, static_cast<std::size_t>(allocation.dcb.organization));
    block[jfcb::format] = allocation.dcb.format.code();
    store16(block, jfcb::block_size, allocation.dcb.block_size);
    store16(block, jfcb::record_length, allocation.dcb.record_length);
    block[117] = allocation.volume != nullptr ? 1 : 0;
    ebcdic::store(block, 118, 30, allocation.volume != nullptr ? allocation.volume->serial() : std::string());
    if (dd.space) {
        constexpr std::array<Byte, 3> units{0x80, 0xC0, 0x40};
        store24(block, 152, dd.space->primary);
        block[155] = units.at(static_cast<std::size_t>(dd.space->unit));
        store24(block, 156, dd.space->secondary);
        store24(block, 160, dd.space->directory_blocks);
    }
    return block;
}

} // namespace

void describe_device(Execution& execution) {
    const SignedAddress name(execution.reg(1));
    const auto parts = execution.step().allocation(execution.storage().text(name.address, 8));
    execution.reg(15) = parts.empty() ? 4 : 0;
    if (parts.empty()) {
        return;
    }
    Bytes answer(20);
    if (const dataset::Volume* const volume = parts.front().volume) {
        store32(answer, 0, device_type(parts.front()));
        store32(answer, 4, volume->geometry().track_capacity);
        store_device_table(std::span(answer).subspan(8), volume->geometry());
    }
    if (parts.front().dd->kind == jcl::DdKind::terminal) {
        store32(answer, 0, 0x00000101);
        store32(answer, 4, 0x7FF8);
    }
    answer.resize(name.negated ? 20 : 8);
    execution.storage().store(SignedAddress(execution.reg(0)).address, answer);
}

void read_job_file_block(Execution& execution) {
    execution.reg(15) = 0;
    for (const DcbListEntry& entry : dcb_list(execution.storage(), execution.address_in(1))) {
        const Dcb dcb(execution.storage(), entry.dcb);
        const auto area = dcb.exit(Dcb::Exit::job_file_block);
        if (!area) {
            throw Abend({0x240}, "IEC155I 240 THE DCB'S EXIT LIST HAS NO PLACE FOR A JFCB");
        }
        const OpenFile* const file = execution.open_files().find(entry.dcb);
        const auto parts = execution.step().allocation(file != nullptr ? file->dd_name() : dcb.dd_name());
        if (parts.empty()) {
            execution.reg(15) = 4;
        } else {
            execution.storage().store(*area, job_file_block(parts.front()));
        }
    }
}

} // namespace glasshouse::os::services
