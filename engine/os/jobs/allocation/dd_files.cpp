#include "engine/os/jobs/allocation/dd_files.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

using dataset::Attributes;
using dataset::RecordKind;

Attributes completed(const Attributes& given, const Attributes& defaults) {
    Attributes result = given;
    if (given.format.kind == RecordKind::unknown) {
        result.format = defaults.format;
    }
    const bool variable = result.format.kind == RecordKind::variable;
    const unsigned descriptor = variable ? 4 : 0;
    const auto usual_length = static_cast<unsigned>(defaults.longest_record()) + descriptor;
    if (result.format.kind == RecordKind::undefined) {
        result.block_size = given.block_size != 0 ? given.block_size : usual_length;
        return result;
    }
    if (given.record_length == 0) {
        const bool one_to_a_block =
            given.format.kind != RecordKind::unknown && !given.format.blocked && given.block_size > descriptor;
        result.record_length = one_to_a_block ? given.block_size - descriptor : usual_length;
    }
    if (given.block_size == 0) {
        result.block_size = defaults.block_size;
        if (!result.consistent()) {
            result.block_size = result.record_length + descriptor;
        }
    } else if (given.format.kind == RecordKind::unknown && given.block_size > result.record_length + descriptor) {
        result.format.blocked = true;
    }
    return result;
}

Abend out_of_space(const DdAllocation& allocation, dataset::GrowResult result) {
    if (result == dataset::GrowResult::no_secondary) {
        return dd_abend("IEC031I", 0xD37, allocation, "THE PRIMARY SPACE IS FULL AND THERE IS NO SECONDARY");
    }
    return dd_abend("IEC030I", 0xB37, allocation,
                    result == dataset::GrowResult::volume_full ? "THE VOLUME IS FULL" : "ALL 16 EXTENTS ARE FULL");
}

void require_permission_to_change(const JobContext& context, const DdAllocation& allocation) {
    if (context.permission(allocation.name) != DataSetPermission::change) {
        throw dd_abend("IEC150I", 0x913, allocation,
                       context.unexpired.contains(allocation.name) ? "ITS EXPIRATION DATE HAS NOT PASSED"
                                                                   : "THIS JOB IS NOT AUTHORIZED TO CHANGE IT");
    }
}

dataset::Library library_to_change(const JobContext& context, const DdAllocation& allocation) {
    if (allocation.dd->kind != jcl::DdKind::data_set ||
        allocated_data_set(allocation).attributes.organization != dataset::Organization::partitioned) {
        throw dd_abend("IEC141I", 0x013, allocation, "THE DATA SET IS NOT PARTITIONED");
    }
    require_permission_to_change(context, allocation);
    return {*allocation.volume, allocation.name};
}

Abend library_full(const DdAllocation& allocation) {
    return allocated_data_set(allocation).secondary_tracks == 0
               ? out_of_space(allocation, dataset::GrowResult::no_secondary)
               : dd_abend("IEC032I", 0xE37, allocation, "THE LIBRARY CAN GET NO MORE SPACE");
}

std::size_t room_for_members(const DdAllocation& allocation) {
    const dataset::DataSet& data_set = allocated_data_set(allocation);
    const auto more_tracks = std::min<std::size_t>(allocation.volume->free_tracks(),
                                                   dataset::DataSet::most_extents * data_set.secondary_tracks);
    return (data_set.tracks() + more_tracks) * allocation.volume->geometry().track_capacity;
}

Abend dd_abend(std::string_view message_id, std::uint16_t code, const DdAllocation& allocation,
               std::string_view cause) {
    return {{code}, fmt::format("{} {:03X},{},{} - {}", message_id, code, allocation.dd->name, allocation.name, cause)};
}

const dataset::DataSet& allocated_data_set(const DdAllocation& allocation) {
    const dataset::DataSet* const data_set = allocation.volume->find(allocation.name);
    if (data_set == nullptr) {
        throw dd_abend("IEC143I", 0x213, allocation, "THE DATA SET IS NOT ON " + allocation.volume->serial());
    }
    return *data_set;
}

} // namespace glasshouse::os
