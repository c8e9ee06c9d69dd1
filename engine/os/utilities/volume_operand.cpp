#include "engine/os/utilities/volume_operand.hpp"

#include <fmt/core.h>

namespace glasshouse::os {

dataset::Volume& volume_in(const jcl::Operand& operand, const JobContext& job, std::string_view absent) {
    if (operand.list.size() != 1 || operand.list.front().keyword.empty()) {
        jcl::reject("IEF632I DEVICE=SERIAL IS EXPECTED", operand.keyword);
    }
    const jcl::Operand& device = operand.list.front();
    jcl::limit_positionals(device, operand.keyword, 1);
    const std::string serial = device.item(0).text;
    dataset::Volume* const volume = job.queue.volumes().find(serial);
    const bool any_kind = device.keyword == "SYSDA" || device.keyword == "DISK" || device.keyword == "SYSSQ";
    if (volume == nullptr || !(any_kind || device.keyword == volume->geometry().name ||
                               device.keyword == job.queue.volumes().unit_of(*volume)->text())) {
        throw UtilityFault(fmt::format("{} - NO {} HAS THE VOLUME {}", absent, device.keyword, serial));
    }
    return *volume;
}

std::string qualified_name_in(const jcl::Operand& operand, std::string_view field) {
    if (!dataset::is_data_set_name(operand.text)) {
        jcl::reject(fmt::format("IEF632I {} IS NOT THE NAME OF A DATA SET", operand.source), field);
    }
    return operand.text;
}

} // namespace glasshouse::os
