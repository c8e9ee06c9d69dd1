#include "engine/os/jobs/step_files.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

std::span<const DdAllocation> StepFiles::parts(std::string_view dd_name) const {
    const auto first = std::ranges::find_if(
        allocations_, [dd_name](const DdAllocation& allocation) { return allocation.dd->name == dd_name; });
    if (first == allocations_.end()) {
        return {};
    }
    return {first, std::find_if(std::next(first), allocations_.end(),
                                [](const DdAllocation& allocation) { return !allocation.dd->name.empty(); })};
}

std::span<const DdAllocation> StepFiles::required_parts(std::string_view dd_name) const {
    if (!has_dd(dd_name)) {
        throw Abend({0x013}, fmt::format("IEC130I {} DD STATEMENT MISSING", dd_name));
    }
    return parts(dd_name);
}

bool StepFiles::is_library(std::string_view dd_name) const {
    const auto found = parts(dd_name);
    if (found.empty() || found.front().dd->kind != jcl::DdKind::data_set) {
        return false;
    }
    return allocated_data_set(found.front()).attributes.organization == dataset::Organization::partitioned;
}

InputFile& StepFiles::open_input(std::string_view dd_name) {
    const auto found = required_parts(dd_name);
    inputs_.push_back(open_dd_input(found));
    for (const DdAllocation& part : found) {
        opened_.push_back(&part);
    }
    return *inputs_.back();
}

OutputFile& StepFiles::open_output(std::string_view dd_name, const dataset::Attributes& defaults,
                                   std::string_view member) {
    const DdAllocation& allocation = required_parts(dd_name).front();
    // Rewriting a data set that another DD statement is reading would destroy it before it was read.
    const bool shared = std::ranges::any_of(opened_, [&allocation](const DdAllocation* other) {
        return other != &allocation && other->volume == allocation.volume && other->name == allocation.name;
    });
    if (shared && allocation.dd->kind == jcl::DdKind::data_set && !is_library(dd_name)) {
        throw dd_abend("IEC141I", 0x013, allocation, "ANOTHER DD STATEMENT HAS THE DATA SET OPEN");
    }
    opened_.push_back(&allocation);
    return *outputs_.emplace_back(open_dd_output(context_, step_.name, allocation, defaults, member));
}

BlockStream& StepFiles::open_blocks(std::string_view dd_name, OpenMode /*mode*/, const dataset::Attributes& /*given*/,
                                    const dataset::Attributes& /*defaults*/) {
    throw dd_abend("IEC141I", 0x013, required_parts(dd_name).front(), "IT CANNOT BE OPENED BLOCK BY BLOCK");
}

std::vector<dataset::Library> StepFiles::libraries(std::string_view dd_name) {
    std::vector<dataset::Library> found;
    for (const DdAllocation& part : parts(dd_name)) {
        if (part.dd->kind == jcl::DdKind::dummy) {
            break;
        }
        if (part.dd->kind != jcl::DdKind::data_set ||
            allocated_data_set(part).attributes.organization != dataset::Organization::partitioned) {
            throw dd_abend("IEC141I", 0x013, part, "THE DATA SET IS NOT PARTITIONED");
        }
        found.emplace_back(*part.volume, part.name);
    }
    return found;
}

void StepFiles::flush() {
    for (const auto& output : outputs_) {
        output->flush();
    }
}

void StepFiles::close() {
    for (const auto& output : outputs_) {
        output->close();
    }
}

void StepFiles::discard() {
    for (const auto& output : outputs_) {
        try {
            output->discard();
        } catch (const Error& error) {
            context_.messages.write("IEC999I " + spool::printable(error));
        }
    }
}

} // namespace glasshouse::os
