#include "engine/os/jobs/allocation/step_files.hpp"

#include "engine/os/jobs/queue/former_contents.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::os {

namespace {

void guard_against_system_failure(JobContext& context, const DdAllocation& allocation, OpenMode mode) {
    const jcl::DdDescription& dd = *allocation.dd;
    // FORTRAN opens whatever it reads for both input and output.
    const bool reading =
        mode == OpenMode::input || (mode == OpenMode::in_out && dd.status == jcl::DataSetStatus::shared);
    if (reading || dd.kind != jcl::DdKind::data_set || dd.temporary() || allocation.created ||
        context.permission(allocation.name) != DataSetPermission::change ||
        allocated_data_set(allocation).attributes.organization == dataset::Organization::partitioned) {
        return;
    }
    const bool adding = dd.status == jcl::DataSetStatus::modify && mode == OpenMode::output;
    bool kept = false;
    try {
        kept = spool::keep_former_contents(context.queue.spool(), context.number, *allocation.volume, allocation.name,
                                           adding ? spool::Overwriting::only_the_end : spool::Overwriting::any_track,
                                           ordinal_date(context.queue.now()));
    } catch (const dataset::DataError&) {
        // A data set with a damaged track may still be written afresh.
    }
    if (!kept) {
        context.messages.write(
            fmt::format("IEC999I {} IS WRITTEN WITH NO COPY KEPT AGAINST A SYSTEM FAILURE", allocation.name));
    }
}

} // namespace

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
    note_opened(found, inputs_.back().get());
    return *inputs_.back();
}

OutputFile& StepFiles::open_output(std::string_view dd_name, const dataset::Attributes& defaults,
                                   std::string_view member) {
    const auto found = required_parts(dd_name).first(1);
    require_unshared(found.front());
    guard_against_system_failure(context_, found.front(), OpenMode::output);
    outputs_.push_back(open_dd_output(context_, step_.name, found.front(), defaults, member));
    note_opened(found, outputs_.back().get());
    return *outputs_.back();
}

/// Rewriting a data set that another DD statement is reading would destroy it before it was read.
void StepFiles::require_unshared(const DdAllocation& allocation) const {
    const bool shared = std::ranges::any_of(opened_, [&allocation](const auto& entry) {
        const DdAllocation* const other = entry.second;
        return other != &allocation && other->volume == allocation.volume && other->name == allocation.name;
    });
    if (shared && allocation.dd->kind == jcl::DdKind::data_set && !is_library(allocation.dd->name)) {
        throw dd_abend("IEC141I", 0x013, allocation, "ANOTHER DD STATEMENT HAS THE DATA SET OPEN");
    }
}

void StepFiles::note_opened(std::span<const DdAllocation> found, const void* file) {
    for (const DdAllocation& part : found) {
        opened_.emplace(file, &part);
    }
}

dataset::Attributes StepFiles::known_attributes(std::string_view dd_name) const {
    return stated_attributes(required_parts(dd_name).front());
}

BlockStream& StepFiles::open_blocks(std::string_view dd_name, OpenMode mode, const dataset::Attributes& given,
                                    const dataset::Attributes& defaults) {
    return open_stream(dd_name,
                       {.mode = mode, .attributes = completed(given.filled_from(known_attributes(dd_name)), defaults)});
}

DdStream& StepFiles::open_stream(std::string_view dd_name, StreamRequest request) {
    request.parts = required_parts(dd_name);
    if (request.starts_afresh()) {
        require_unshared(request.parts.front());
    }
    guard_against_system_failure(context_, request.parts.front(), request.mode);
    streams_.push_back(open_dd_stream(context_, step_.name, request));
    note_opened(request.parts, streams_.back().get());
    return *streams_.back();
}

void StepFiles::release(DdStream& stream) {
    stream.close();
    opened_.erase(&stream);
    std::erase_if(streams_, [&stream](const auto& each) { return each.get() == &stream; });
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
    for (const auto& stream : streams_) {
        stream->flush();
    }
}

void StepFiles::close() {
    for (const auto& output : outputs_) {
        output->close();
    }
    for (const auto& stream : streams_) {
        stream->close();
    }
}

void StepFiles::discard() {
    const auto discard_one = [this](const auto& file) {
        try {
            file->discard();
        } catch (const Error& error) {
            context_.messages.write("IEC999I " + spool::printable(error));
        }
    };
    std::ranges::for_each(outputs_, discard_one);
    std::ranges::for_each(streams_, discard_one);
}

} // namespace glasshouse::os
