// One data set's way into a step that is running, and out of it.

#include "engine/core/text.hpp"
#include "engine/os/jobs/allocation/allocator.hpp"
#include "engine/tso/allocation/allocations.hpp"

#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using os::DdAllocation;
using os::jcl::DataSetStatus;
using os::jcl::DdDescription;
using os::jcl::DdKind;
using os::jcl::Disposition;
using os::jcl::SpaceRequest;

constexpr unsigned usual_directory_blocks = 10;

Refusal not_allocated(Reason reason, const DdDescription& dd) {
    return {reason, subject_of(dd), "ALLOCATED"};
}

Reason reason_for(const os::AllocationFault& fault) {
    static const std::map<std::string_view, Reason> reasons{
        {"IEF140I", Reason::directory_too_large}, {"IEF197I", Reason::not_authorized},
        {"IEF210I", Reason::wrong_unit},          {"IEF212I", Reason::not_cataloged},
        {"IEF245I", Reason::volume_not_mounted},  {"IEF253I", Reason::duplicate_on_volume},
        {"IEF254I", Reason::vtoc_full},           {"IEF258I", Reason::block_too_long}};
    const auto found = reasons.find(fault.id);
    return found == reasons.end() ? Reason::no_space : found->second;
}

void require_good_names(const DdDescription& dd) {
    if (!dd.name.empty() && !is_name(dd.name)) {
        throw not_allocated(Reason::wrong_dd_name, dd);
    }
    if (!dd.member.empty() && !is_name(dd.member)) {
        throw not_allocated(Reason::wrong_member, dd);
    }
    if (dd.kind == DdKind::data_set && !dd.data_set.empty() &&
        !(dd.temporary() ? is_name(dd.data_set.substr(2)) : dataset::is_data_set_name(dd.data_set))) {
        throw not_allocated(dd.data_set.size() > 44 ? Reason::name_too_long : Reason::wrong_name, dd);
    }
}

void complete_space(DdDescription& dd) {
    SpaceRequest space = dd.space.value_or(SpaceRequest{});
    if (space.directory_blocks == 0 &&
        (!dd.member.empty() || dd.dcb.organization == dataset::Organization::partitioned)) {
        space.directory_blocks = usual_directory_blocks;
    }
    if (space.primary == 0) {
        space.unit = SpaceRequest::Unit::tracks;
        space.primary = space.directory_blocks == 0 ? 2 : 5 + space.directory_blocks / 10;
        space.secondary = 15;
    }
    dd.space = space;
}

/// Makes an output of a session a job of its own, so that a writer need not wait for the logoff.
void spin_off(os::JobContext& context, const os::JobOutput& output) {
    os::JobQueue& queue = context.queue;
    const auto number = queue.take_number();
    if (!number) {
        return;
    }
    os::Job session = context.job();
    os::Job job;
    job.number = *number;
    job.name = session.name;
    job.state = os::JobState::executing;
    job.outputs = {output};
    if (queue.store(job)) {
        queue.spool().rename(os::spool::output_name(session.number, output.id),
                             os::spool::output_name(job.number, output.id));
        std::erase(session.outputs, output);
        queue.store(session);
        queue.end(job.number, {});
    }
}

void dispose_of_sysout(os::JobContext& context, const DdAllocation& allocation, const Allocations::Parting& parting) {
    context.lines_spooled.erase(allocation.output);
    os::Job job = context.job();
    const auto found = std::ranges::find(job.outputs, allocation.output, &os::JobOutput::id);
    if (found == job.outputs.end()) {
        return;
    }
    found->output_class = parting.sysout_class != 0 ? parting.sysout_class : found->output_class;
    const os::JobOutput output = *found;
    const dataset::DataSet* const lines = allocation.volume->find(allocation.name);
    const bool unwanted = parting.disposition == Disposition::scratch || lines == nullptr || lines->tracks_used() == 0;
    if (unwanted) {
        job.outputs.erase(found);
        allocation.volume->scratch(allocation.name);
    }
    context.queue.store(job);
    if (!unwanted && context.options.terminal != nullptr) {
        spin_off(context, output);
    }
}

} // namespace

/// What a user may only read is shared, whatever was asked for, so that nobody can shut others out of it.
os::Control Allocations::control_for(const DdDescription& dd) const {
    const bool sole = dd.status != DataSetStatus::shared || deletes(dd) || dd.abnormal == Disposition::scratch;
    return sole && job_.authority(dd.data_set) == os::DataSetPermission::change ? os::Control::exclusive
                                                                                : os::Control::shared;
}

/// Fills in the defaults, and finds whatever can be found wrong before anything has been changed.
void Allocations::complete(DdDescription& dd) {
    require_good_names(dd);
    if (dd.kind == DdKind::terminal && job_.options.terminal == nullptr) {
        dd.kind = DdKind::sysout;
        dd.sysout_class = job_.job().message_class;
    }
    if (dd.kind != DdKind::data_set) {
        return;
    }
    if (dd.data_set.empty()) {
        // The JCL's own are numbered from 1.
        dd.data_set = fmt::format("&&9{:06}", ++temporaries_made_ % 1'000'000);
    }
    if (dd.temporary()) {
        const std::vector<Group> earlier = holding(dd.data_set);
        const bool adding = dd.status == DataSetStatus::modify;
        dd.status = adding ? dd.status : earlier.empty() ? DataSetStatus::fresh : DataSetStatus::old;
        dd.normal = Disposition::scratch;
        dd.abnormal = Disposition::unstated;
    } else if (job_.authority(dd.data_set) == os::DataSetPermission::none) {
        throw not_allocated(Reason::not_authorized, dd);
    } else if (!job_.queue.reservations().available(job_.number, dd.data_set, control_for(dd))) {
        throw not_allocated(Reason::in_use, dd);
    }
    if (dd.status != DataSetStatus::fresh) {
        locate(dd);
    }
    complete_space(dd);
}

/// With MOD, one that is not found will be made.
void Allocations::locate(DdDescription& dd) const {
    std::string serial = dd.serial;
    for (const Group& group : serial.empty() ? holding(dd.data_set) : std::vector<Group>{}) {
        for (const DdAllocation& part : *group) {
            serial =
                part.dd->kind == DdKind::data_set && part.dd->data_set == dd.data_set ? part.volume->serial() : serial;
        }
    }
    if (const auto cataloged = dd.temporary() || !dd.serial.empty() ? std::nullopt : job_.catalog.locate(dd.data_set)) {
        serial = *cataloged;
    }
    const dataset::Volume* const volume = job_.queue.volumes().find(serial);
    const std::string name =
        dd.temporary() ? os::spool::temporary_name(job_.number, dd.data_set.substr(2)) : dd.data_set;
    const dataset::DataSet* const label = volume != nullptr ? volume->find(name) : nullptr;
    if (!serial.empty() && volume == nullptr) {
        throw not_allocated(Reason::volume_not_mounted, dd);
    }
    if (label == nullptr && dd.status != DataSetStatus::modify) {
        throw not_allocated(serial.empty() ? Reason::not_cataloged : Reason::not_on_volume, dd);
    }
    if (label != nullptr && !dd.member.empty() &&
        label->attributes.organization != dataset::Organization::partitioned) {
        throw not_allocated(Reason::not_partitioned, dd);
    }
    dd.serial = serial;
    dd.unit = label != nullptr ? "" : dd.unit;
}

void Allocations::clear_way_for_new(const DdDescription& dd) {
    for (const Group& group : holding(dd.data_set)) {
        const Status state = status(group->front());
        const DdDescription& had = *group->front().dd;
        if (state.tenure == Tenure::reusable && !state.in_use && group->size() == 1 && deletes(had)) {
            free(group);
        } else if (state.tenure == Tenure::permanent || had.status == DataSetStatus::fresh) {
            throw not_allocated(Reason::allocated_already, dd);
        }
    }
    if (dd.normal == Disposition::catalog && job_.catalog.locate(dd.data_set)) {
        throw Refusal({fmt::format("IKJ56229I DATA SET {} NOT ALLOCATED, IT IS ALREADY IN THE CATALOG", dd.data_set)},
                      Reason::catalog_conflict);
    }
}

DdAllocation Allocations::place(const DdDescription& dd) {
    const dataset::Volume* const named = job_.queue.volumes().find(dd.serial);
    const bool existed = named != nullptr && dd.status != DataSetStatus::fresh && named->find(dd.data_set) != nullptr;
    DdAllocation allocation;
    try {
        allocation = job_.allocator->allocate_now(dd);
    } catch (const os::AllocationFault& fault) {
        throw not_allocated(reason_for(fault), dd);
    }
    if (dd.kind == DdKind::data_set && allocation.volume->find(allocation.name) == nullptr) {
        throw not_allocated(Reason::not_on_volume, dd);
    }
    if (dd.kind == DdKind::data_set && !existed && dd.normal == Disposition::catalog &&
        job_.catalog.locate(dd.data_set) != allocation.volume->serial()) {
        const dataset::CatalogResult result = job_.catalog.add(dd.data_set, *allocation.volume);
        if (result != dataset::CatalogResult::cataloged) {
            allocation.volume->scratch(allocation.name);
            throw not_allocated(
                result == dataset::CatalogResult::catalog_full ? Reason::catalog_full : Reason::catalog_conflict, dd);
        }
    }
    return allocation;
}

/// It is out of the table by now.
void Allocations::dispose(const DdAllocation& allocation, const Parting& parting) {
    const DdDescription& dd = *allocation.dd;
    if (dd.kind == DdKind::sysout) {
        dispose_of_sysout(job_, allocation, parting);
        return;
    }
    if (dd.kind == DdKind::data_set && dd.temporary() && !holding(dd.data_set).empty()) {
        return;
    }
    const Disposition disposition = dd.temporary() ? Disposition::unstated : parting.disposition;
    if (dd.kind == DdKind::data_set &&
        (disposition == Disposition::scratch || (disposition == Disposition::unstated && deletes(dd)))) {
        free_data_set(dd.data_set, "DELETED");
    }
    job_.settle_closed_data_sets();
    const std::string done = job_.allocator->dispose_now(allocation, disposition);
    if (done.starts_with("NOT ")) {
        const std::string_view why = done == "NOT DELETED 1"   ? "NOT DELETED, ITS EXPIRATION DATE HAS NOT PASSED"
                                     : done == "NOT DELETED 8" ? "NOT DELETED, IT IS NOT ON ITS VOLUME"
                                     : done == "NOT UNCTLGD 2" ? "NOT UNCATALOGED, IT IS NOT IN THE CATALOG"
                                                               : "NOT CATALOGED, THE CATALOG CANNOT TAKE ITS NAME";
        throw Refusal({fmt::format("IKJ56855I {} FREED BUT {}", subject_of(dd), why)}, Reason::not_disposed);
    }
}

} // namespace glasshouse::tso
