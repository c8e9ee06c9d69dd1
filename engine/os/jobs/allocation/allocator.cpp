#include "engine/os/jobs/allocation/allocator.hpp"

#include "engine/os/jcl/dd_statement.hpp"

#include <algorithm>
#include <fmt/core.h>
#include <utility>

namespace glasshouse::os {

namespace {

using jcl::DataSetStatus;
using jcl::DdKind;
using jcl::Disposition;

dataset::Space space_on(const media::Geometry& geometry, const jcl::SpaceRequest& request) {
    using Unit = jcl::SpaceRequest::Unit;
    dataset::Space space{request.primary, request.secondary, request.directory_blocks, request.contiguous,
                         request.unit == Unit::cylinders || (request.unit == Unit::blocks && request.round)};
    if (request.unit == Unit::cylinders) {
        space.primary *= geometry.heads;
        space.secondary *= geometry.heads;
    } else if (request.unit == Unit::blocks) {
        const unsigned blocks = geometry.records_per_track(0, request.block_length);
        if (blocks == 0) {
            throw AllocationFault{"IEF258I", "THE RECORD LENGTH IN SPACE IS GREATER THAN A TRACK"};
        }
        const unsigned directory_blocks = geometry.records_per_track(8, 256);
        space.primary = (space.primary + blocks - 1) / blocks +
                        (request.directory_blocks + directory_blocks - 1) / directory_blocks;
        space.secondary = (space.secondary + blocks - 1) / blocks;
    }
    space.primary = std::max(space.primary, space.cylinders ? geometry.heads : 1U);
    return space;
}

AllocationFault fault_for(dataset::AllocateResult result) {
    switch (result) {
    case dataset::AllocateResult::duplicate_name:
        return {"IEF253I", "DUPLICATE NAME ON DIRECT ACCESS VOLUME"};
    case dataset::AllocateResult::vtoc_full:
        return {"IEF254I", "INSUFFICIENT SPACE IN VTOC"};
    case dataset::AllocateResult::directory_too_large:
        return {"IEF140I", "DIRECTORY SPACE REQUEST IS LARGER THAN PRIMARY REQUEST"};
    default:
        return {"IEF257I", "SPACE REQUESTED NOT AVAILABLE"};
    }
}

bool alters_data_set(Disposition disposition) {
    return disposition == Disposition::scratch || disposition == Disposition::catalog ||
           disposition == Disposition::uncatalog;
}

Disposition chosen_disposition(const DdAllocation& allocation, bool abnormally) {
    const jcl::DdDescription& dd = *allocation.dd;
    const Disposition stated = abnormally && dd.abnormal != Disposition::unstated ? dd.abnormal : dd.normal;
    if (stated == Disposition::unstated) {
        return allocation.created ? Disposition::scratch : Disposition::keep;
    }
    return dd.temporary() && stated != Disposition::scratch ? Disposition::pass : stated;
}

bool is_new_and_lasting(const DdAllocation& allocation) {
    const jcl::DdDescription& dd = *allocation.dd;
    return allocation.created && !dd.temporary() &&
           (dd.normal == Disposition::keep || dd.normal == Disposition::catalog);
}

std::optional<OrdinalDate> expiry_of(const jcl::DdDescription& dd, DateTime now) {
    if (dd.retention_days) {
        return ordinal_date(now + std::chrono::days(*dd.retention_days));
    }
    if (dd.expiry_date) {
        // Two-digit years compare as they stand, so they are of the present century.
        const auto yyddd = static_cast<int>(*dd.expiry_date);
        return OrdinalDate{ordinal_date(now).year / 100 * 100 + yyddd / 1000, yyddd % 1000};
    }
    return std::nullopt;
}

} // namespace

bool Allocator::allocate(const jcl::StepDescription& step) {
    const std::string& job_name = context_.description.name;
    context_.unexpired.clear();
    const auto passed_before = passed_;
    std::vector<DdAllocation> found;
    std::string dd_name;
    std::optional<AllocationFault> fault;
    try {
        for (const jcl::DdDescription& dd : step.dds) {
            dd_name = dd.name.empty() ? dd_name : dd.name;
            found.push_back(allocate_dd(dd));
        }
    } catch (const AllocationFault& caught) {
        fault = caught;
    } catch (const Error& error) {
        fault = {"IEF256I", "PERMANENT I/O ERROR - " + spool::printable(error)};
    }
    if (fault) {
        context_.messages.write(fmt::format("{} {} {} {} - {}", fault->id, job_name, step.name, dd_name, fault->text));
        for (const DdAllocation& allocation : found) {
            if (allocation.created && !passed_before.contains(allocation.dd->data_set)) {
                dispose(allocation, Disposition::scratch);
            }
        }
        passed_ = passed_before;
        return false;
    }

    report(fmt::format("IEF236I ALLOC. FOR {:8} {}", job_name, step.name));
    for (DdAllocation& allocation : found) {
        // A session's work must not wait for the end of its step to be safe.
        if (context_.options.terminal != nullptr && is_new_and_lasting(allocation)) {
            dispose(allocation, allocation.dd->normal);
            allocation.created = false;
        }
        if (allocation.volume != nullptr) {
            report(fmt::format("IEF237I {}   ALLOCATED TO {}",
                               context_.queue.volumes().unit_of(*allocation.volume)->text(), allocation.dd->name));
        }
    }
    for (auto first = found.begin(); first != found.end();) {
        const auto end = std::find_if(first + 1, found.end(), [](const auto& part) { return !part.dd->name.empty(); });
        context_.dd_table.add({std::exchange(first, end), end});
    }
    return true;
}

DdAllocation Allocator::allocate_now(jcl::DdDescription dd) {
    const auto kept = std::make_shared<const jcl::DdDescription>(std::move(dd));
    DdAllocation allocation = allocate_dd(*kept);
    allocation.dynamic = kept;
    last_seen_.erase(kept->data_set);
    if (is_new_and_lasting(allocation)) {
        settle(allocation);
        allocation.created = false;
    }
    return allocation;
}

std::string Allocator::dispose_now(const DdAllocation& allocation, Disposition disposition) {
    if (allocation.volume == nullptr) {
        return {};
    }
    return carry_out(allocation,
                     disposition == Disposition::unstated ? chosen_disposition(allocation, false) : disposition);
}

/// A session can outlast the numbers, so those that are in use are passed over.
OutputId Allocator::next_output() {
    const auto taken = [this](OutputId id) {
        return id == OutputId::messages || std::ranges::count(context_.job().outputs, id, &JobOutput::id) > 0 ||
               std::ranges::any_of(context_.dd_table.groups(), [id](const DdTable::Group& group) {
                   return std::ranges::count(*group, id, &DdAllocation::output) > 0;
               });
    };
    ++sysout_count_;
    while (taken(OutputId{sysout_count_})) {
        ++sysout_count_;
    }
    return OutputId{sysout_count_};
}

DdAllocation Allocator::allocate_dd(const jcl::DdDescription& dd) {
    DdAllocation allocation{&dd, nullptr, {}, dd.dcb};
    if (!dd.dcb_of.empty()) {
        const dataset::Volume* const volume = locate(dd.dcb_of);
        const dataset::DataSet* const model = volume != nullptr ? volume->find(dd.dcb_of) : nullptr;
        if (model == nullptr) {
            throw AllocationFault{"IEF212I", "DATA SET NOT FOUND - " + dd.dcb_of};
        }
        dataset::Attributes copied = model->attributes;
        copied.organization = {};
        allocation.dcb = dd.dcb.filled_from(copied);
    }
    if (dd.kind == DdKind::in_stream) {
        allocation.volume = &context_.queue.spool();
        allocation.name = spool::in_stream_name(context_.number, dd.in_stream_number);
    } else if (dd.kind == DdKind::sysout) {
        allocation.volume = &context_.queue.spool();
        allocation.output = next_output();
        allocation.name = spool::output_name(context_.number, allocation.output);
    } else if (dd.kind == DdKind::data_set) {
        allocate_data_set(allocation);
    }
    return allocation;
}

void Allocator::allocate_data_set(DdAllocation& allocation) {
    const jcl::DdDescription& dd = *allocation.dd;
    allocation.name = dd.temporary() ? spool::temporary_name(context_.number, dd.data_set.substr(2)) : dd.data_set;
    const DataSetPermission permission = context_.authority(allocation.name);
    if (permission == DataSetPermission::none ||
        (permission == DataSetPermission::read &&
         (dd.status == DataSetStatus::fresh || dd.status == DataSetStatus::modify || alters_data_set(dd.normal) ||
          alters_data_set(dd.abnormal)))) {
        throw AllocationFault{"IEF197I",
                              fmt::format("THIS JOB IS NOT AUTHORIZED TO {} {}",
                                          permission == DataSetPermission::none ? "USE" : "CHANGE", allocation.name)};
    }

    if (jcl::is_tape_unit(dd.unit)) {
        throw AllocationFault{"IEF210I",
                              "UNIT FIELD SPECIFIES INCORRECT DEVICE NAME - ONLY SCRATCH TAPES ARE SUPPORTED"};
    }

    dataset::Volume* volume = dd.serial.empty() ? nullptr : &mounted(dd.serial);
    if (volume == nullptr && !dd.volume_of.empty()) {
        volume = locate(dd.volume_of);
        if (volume == nullptr) {
            throw AllocationFault{"IEF212I", "DATA SET NOT FOUND - " + dd.volume_of};
        }
    }
    if (dd.status != DataSetStatus::fresh) {
        allocation.volume = volume != nullptr ? volume : locate(dd.data_set);
    }
    const bool exists = allocation.volume != nullptr && allocation.volume->find(allocation.name) != nullptr;
    if (dd.status == DataSetStatus::fresh || (dd.status == DataSetStatus::modify && !exists)) {
        create(allocation, volume);
    } else if (allocation.volume == nullptr) {
        throw AllocationFault{"IEF212I", "DATA SET NOT FOUND"};
    } else if (const auto passed = passed_.find(dd.data_set);
               passed != passed_.end() && passed->second.volume == allocation.volume) {
        allocation.created = passed->second.created;
        passed_.erase(passed);
    }
    last_seen_[dd.data_set] = allocation.volume;
    note_expiry(allocation);
}

/// A job may go on with a data set that it has made itself.
void Allocator::note_expiry(const DdAllocation& allocation) {
    const dataset::DataSet* const data_set = allocation.volume->find(allocation.name);
    if (allocation.created) {
        made_.insert(allocation.name);
        context_.unexpired.erase(allocation.name);
    } else if (data_set != nullptr && !made_.contains(allocation.name) &&
               !data_set->expired(ordinal_date(context_.queue.now()))) {
        context_.unexpired.insert(allocation.name);
    }
}

void Allocator::create(DdAllocation& allocation, dataset::Volume* named_volume) {
    const jcl::DdDescription& dd = *allocation.dd;
    const auto candidates = named_volume != nullptr ? std::vector{named_volume} : volumes_for(dd.unit);
    if (candidates.empty()) {
        throw AllocationFault{"IEF210I", "UNIT FIELD SPECIFIES INCORRECT DEVICE NAME"};
    }
    if (!dd.space) {
        throw AllocationFault{"IEF127I", "NO SPACE PARAMETER GIVEN FOR A NEW DATA SET"};
    }
    dataset::Attributes attributes = allocation.dcb;
    if (!dd.member.empty() || attributes.organization == dataset::Organization::partitioned) {
        if (dd.space->directory_blocks == 0) {
            throw AllocationFault{"IEF127I", "NO DIRECTORY SPACE REQUESTED FOR A NEW PARTITIONED DATA SET"};
        }
    } else if (attributes.organization == dataset::Organization::unknown) {
        attributes.organization = dataset::Organization::sequential;
    }

    auto result = dataset::AllocateResult::no_space;
    for (dataset::Volume* const volume : candidates) {
        result = volume->allocate(allocation.name, attributes, space_on(volume->geometry(), *dd.space),
                                  ordinal_date(context_.queue.now()), context_.keep_free(*volume));
        allocation.volume = volume;
        if (result == dataset::AllocateResult::allocated || result == dataset::AllocateResult::duplicate_name) {
            break;
        }
    }
    if (result != dataset::AllocateResult::allocated) {
        throw fault_for(result);
    }
    allocation.created = true;
    if (const auto expires = expiry_of(dd, context_.queue.now())) {
        allocation.volume->set_expiry(allocation.name, *expires);
    }
    if (!dd.temporary()) {
        Job job = context_.job();
        job.provisional.push_back({allocation.volume->serial(), allocation.name});
        if (!context_.queue.store(job)) {
            allocation.volume->scratch(allocation.name);
            throw AllocationFault{"IEF425I", "THE JOB QUEUE IS FULL"};
        }
    }
}

dataset::Volume& Allocator::mounted(const std::string& serial) const {
    dataset::Volume* const volume = context_.queue.volumes().find(serial);
    if (volume == nullptr) {
        throw AllocationFault{"IEF245I", fmt::format("VOLUME {} IS NOT MOUNTED", serial)};
    }
    return *volume;
}

/// A data set that was passed, one that is cataloged, or a temporary one that this step has just made.
dataset::Volume* Allocator::locate(const std::string& name) const {
    if (const auto passed = passed_.find(name); passed != passed_.end()) {
        return passed->second.volume;
    }
    if (const auto serial = context_.catalog.locate(name)) {
        return &mounted(*serial);
    }
    const auto seen = last_seen_.find(name);
    return seen == last_seen_.end() ? nullptr : seen->second;
}

/// The larger kind of pack comes first.
std::vector<dataset::Volume*> Allocator::volumes_for(const std::string& unit) const {
    const bool any_kind = unit.empty() || unit == "SYSDA" || unit == "SYSSQ" || unit == "DISK";
    std::vector<dataset::Volume*> volumes;
    for (const std::string_view kind : {media::ibm2314.name, media::ibm2311.name}) {
        for (const dataset::MountedVolume& candidate : context_.queue.volumes().all()) {
            const bool by_kind = candidate.use == dataset::VolumeUse::storage && (any_kind || unit == kind);
            if (candidate.volume->geometry().name == kind && (by_kind || unit == candidate.unit.text()) &&
                !candidate.volume->tracks().read_only()) {
                volumes.push_back(candidate.volume.get());
            }
        }
    }
    return volumes;
}

bool Allocator::holds(const dataset::Volume& volume) const {
    return context_.dd_table.uses(volume) ||
           std::ranges::any_of(passed_, [&](const auto& each) { return each.second.volume == &volume; }) ||
           std::ranges::any_of(last_seen_, [&](const auto& each) { return each.second == &volume; });
}

void Allocator::end_step(bool abnormally) {
    for (const DdAllocation& allocation : context_.dd_table.take_all()) {
        if (allocation.volume != nullptr) {
            dispose(allocation, chosen_disposition(allocation, abnormally));
        }
    }
    if (context_.queue.reservations().set_dynamic(context_.number, {})) {
        context_.queue.wake();
    }
}

void Allocator::end_job(bool abnormally) {
    for (const auto& [name, allocation] : std::exchange(passed_, {})) {
        const jcl::DdDescription& dd = *allocation.dd;
        if (abnormally && !dd.temporary() && dd.abnormal != Disposition::unstated) {
            dispose(allocation, dd.abnormal);
        } else {
            dispose(allocation, allocation.created || dd.temporary() ? Disposition::scratch : Disposition::keep);
        }
    }
}

void Allocator::dispose(const DdAllocation& allocation, Disposition disposition) {
    std::string done;
    try {
        done = carry_out(allocation, disposition);
    } catch (const Error& error) {
        done = "NOT DISPOSED OF - " + spool::printable(error);
    }
    if (done.starts_with("NOT ")) {
        const std::string_view id = done.starts_with("NOT DELETED") ? "IEF283I" : "IEF287I";
        context_.messages.write(fmt::format("{}   {:44} {}", id, allocation.name, done));
        context_.messages.write(fmt::format("{}   VOL SER NOS= {}.", id, allocation.volume->serial()));
    } else {
        report(fmt::format("IEF285I   {:44} {}", allocation.name, done));
        report(fmt::format("IEF285I   VOL SER NOS= {}.", allocation.volume->serial()));
    }
}

/// Returns what was done, in the words of the message.
std::string Allocator::carry_out(const DdAllocation& allocation, Disposition disposition) {
    dataset::Volume& volume = *allocation.volume;
    if (allocation.dd->kind == DdKind::sysout) {
        return "SYSOUT";
    }
    if (allocation.dd->kind == DdKind::in_stream) {
        volume.scratch(allocation.name);
        return "SYSIN";
    }
    if (disposition == Disposition::pass) {
        passed_[allocation.dd->data_set] = allocation;
        return "PASSED";
    }

    settle(allocation);
    const bool cataloged = context_.catalog.locate(allocation.name) == volume.serial();
    if (disposition == Disposition::scratch && context_.unexpired.contains(allocation.name)) {
        return "NOT DELETED 1";
    }
    if (disposition == Disposition::scratch) {
        const bool scratched = volume.scratch(allocation.name);
        if (cataloged) {
            context_.catalog.remove(allocation.name);
        }
        last_seen_.erase(allocation.dd->data_set);
        passed_.erase(allocation.dd->data_set);
        return scratched ? "DELETED" : "NOT DELETED 8";
    }
    if (disposition == Disposition::uncatalog) {
        return context_.catalog.remove(allocation.name) ? "UNCATALOGED" : "NOT UNCTLGD 2";
    }
    if (disposition != Disposition::catalog) {
        return "KEPT";
    }
    const auto result = cataloged ? dataset::CatalogResult::cataloged : context_.catalog.add(allocation.name, volume);
    if (result == dataset::CatalogResult::cataloged) {
        return "CATALOGED";
    }
    return result == dataset::CatalogResult::catalog_full ? "NOT CATLGD 5" : "NOT CATLGD 2";
}

/// The data set has met its fate, so a restart need not scratch it.
void Allocator::settle(const DdAllocation& allocation) {
    Job job = context_.job();
    if (std::erase(job.provisional, DataSetLocation{allocation.volume->serial(), allocation.name}) > 0) {
        context_.queue.store(job);
    }
}

void Allocator::report(const std::string& line) {
    if (context_.description.list_allocations) {
        context_.messages.write(line);
    }
}

} // namespace glasshouse::os
