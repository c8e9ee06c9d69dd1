#include "engine/tso/allocation/allocations.hpp"

#include "engine/core/text.hpp"

#include <algorithm>
#include <fmt/core.h>

namespace glasshouse::tso {

namespace {

using os::DdAllocation;
using os::jcl::DataSetStatus;
using os::jcl::DdDescription;
using os::jcl::DdKind;
using os::jcl::Disposition;

/// A step that does not provide for dynamic allocation at all is not held to its own statements.
std::size_t control_limit_of(const os::jcl::StepDescription& step) {
    if (!step.dynamic_allocations && std::ranges::none_of(step.dds, &DdDescription::dynam)) {
        return os::most_dd_statements;
    }
    return step.dds.size() + step.dynamic_allocations.value_or(0);
}

std::string file_subject(const os::DdTable::Group& group) {
    return "FILE " + group->front().dd->name;
}

bool same_resource(const DdDescription& wanted, const DdDescription& had) {
    if (wanted.kind != had.kind || wanted.kind == DdKind::sysout) {
        return false;
    }
    return wanted.kind != DdKind::data_set ||
           (wanted.status != DataSetStatus::fresh && wanted.data_set == had.data_set && wanted.member == had.member &&
            (wanted.serial == had.serial || had.serial.empty()));
}

/// The parts from each that has a ddname up to the next.
std::vector<os::DdTable::Parts> named_runs(const os::DdTable::Parts& parts) {
    std::vector<os::DdTable::Parts> runs;
    for (const DdAllocation& part : parts) {
        if (runs.empty() || !part.dd->name.empty()) {
            runs.emplace_back();
        }
        runs.back().push_back(part);
    }
    return runs;
}

} // namespace

std::string subject_of(const DdDescription& dd) {
    switch (dd.kind) {
    case DdKind::data_set:
        return dd.temporary() || dd.data_set.empty() ? "UTILITY DATA SET" : "DATA SET " + dd.data_set;
    case DdKind::sysout:
        return "SYSOUT DATA SET";
    case DdKind::terminal:
        return "TERMINAL";
    default:
        return dd.name.empty() ? "DUMMY DATA SET" : "FILE " + dd.name;
    }
}

bool deletes(const DdDescription& dd) {
    return dd.kind == DdKind::data_set && (dd.normal == Disposition::scratch ||
                                           (dd.normal == Disposition::unstated && dd.status == DataSetStatus::fresh));
}

bool is_sysout_class(std::string_view text) {
    return text.size() == 1 && (is_digit(text[0]) || (text[0] >= 'A' && text[0] <= 'Z'));
}

Allocations::Allocations(Environment& environment)
    : execution_(environment.execution()), job_(execution_.step().job()),
      control_limit_(control_limit_of(execution_.step().description())) {
    job_.closes_are_final = true;
}

Allocations::Status Allocations::status(const DdAllocation& allocation) const {
    const auto found = statuses_.find(allocation.dd);
    return found == statuses_.end() ? Status{} : found->second;
}

std::vector<Allocations::Group> Allocations::holding(std::string_view data_set, std::string_view member) const {
    std::vector<Group> found = table().groups();
    std::erase_if(found, [&](const Group& group) {
        return std::ranges::none_of(*group, [&](const DdAllocation& part) {
            return part.dd->kind == DdKind::data_set && (part.dd->data_set == data_set || part.name == data_set) &&
                   (member.empty() || part.dd->member == member);
        });
    });
    return found;
}

void Allocations::take_attributes(std::string_view name, DdDescription& dd) const {
    const Group group = table().find(name);
    if (!group) {
        throw Refusal({fmt::format("IKJ56234I ATTR-LIST-NAME {} NOT FOUND", printable(name))},
                      Reason::no_attribute_list);
    }
    const DdAllocation& model = group->front();
    dd.dcb = dd.dcb.filled_from(model.dcb);
    if (!dd.expiry_date && !dd.retention_days) {
        dd.expiry_date = model.dd->expiry_date;
        dd.retention_days = model.dd->retention_days;
    }
}

/// An allocation of the same thing that can simply go on, under the new terms.
Allocations::Group Allocations::to_take_over(const std::vector<DdDescription>& parts) const {
    const DdDescription& wanted = parts.front();
    for (const Group& group : parts.size() == 1 ? table().groups() : std::vector<Group>{}) {
        const DdDescription& had = *group->front().dd;
        const Status state = status(group->front());
        const bool named = wanted.name.empty() ? state.tenure == Tenure::reusable : wanted.name == had.name;
        if (named && group->size() == 1 && !state.in_use && !state.attribute_list && !table().held(group) &&
            same_resource(wanted, had) && (!deletes(had) || deletes(wanted)) &&
            (group->front().dynamic || !group->front().created)) {
            return group;
        }
    }
    return nullptr;
}

Allocations::Group Allocations::allocate(std::vector<DdDescription> parts, Tenure tenure, bool replace) {
    for (DdDescription& dd : parts) {
        complete(dd);
    }
    std::string name = parts.front().name;
    const Group taken_over = tenure == Tenure::task ? nullptr : to_take_over(parts);
    if (taken_over) {
        name = taken_over->front().dd->name;
        tenure = std::max(tenure, status(taken_over->front()).tenure);
    } else if (const Group other = name.empty() ? nullptr : table().find(name)) {
        const Status state = status(other->front());
        const bool lent = state.tenure == Tenure::task && other->front().dd->kind != DdKind::data_set;
        const bool idle = lent || other->front().dd->dynam || (state.tenure == Tenure::reusable && !state.in_use);
        if (!replace && (!idle || table().held(other))) {
            throw Refusal(Reason::dd_name_in_use, subject_of(parts.front()), "ALLOCATED");
        }
        free(other);
    }
    if (parts.front().kind == DdKind::data_set && parts.front().status == DataSetStatus::fresh) {
        clear_way_for_new(parts.front());
    }
    if (!taken_over) {
        try {
            make_way(parts.size(), tenure != Tenure::task);
        } catch (const Refusal& refusal) {
            throw Refusal(refusal.reason(), subject_of(parts.front()), "ALLOCATED");
        }
    }

    os::DdTable::Parts placed;
    for (DdDescription& dd : parts) {
        dd.name = !placed.empty() ? "" : name.empty() ? unused_name() : name;
        placed.push_back(place(dd));
    }
    if (taken_over) {
        placed.front().created = taken_over->front().created;
        remove(taken_over);
    }
    Group group = job_.dd_table.add(std::move(placed));
    statuses_[group->front().dd].tenure = tenure;
    use(group);
    changed();
    return group;
}

void Allocations::add_attribute_list(const std::string& name, const DdDescription& attributes) {
    if (const Group other = table().find(name); other && !other->front().dd->dynam) {
        throw Refusal({fmt::format("IKJ56246I ATTR-LIST-NAME {} NOT CREATED, THE NAME IS IN USE", name)},
                      Reason::dd_name_in_use);
    }
    DdDescription dd = attributes;
    dd.name = name;
    dd.kind = DdKind::dummy;
    statuses_[allocate({dd}, Tenure::permanent)->front().dd].attribute_list = true;
}

void Allocations::use(const Group& group) {
    Status& state = statuses_[group->front().dd];
    state.in_use = true;
    state.task = execution_.task().control_block;
    state.task_ended = false;
}

/// Frees those that have been idle for longest, as far as is needed.
void Allocations::make_way(std::size_t entries, bool limited) {
    for (;;) {
        std::size_t counted = entries;
        Group oldest;
        for (const Group& group : table().groups()) {
            const Status state = status(group->front());
            counted += state.tenure == Tenure::task || group->front().dd->dynam ? 0 : group->size();
            if (state.tenure == Tenure::reusable && !state.in_use && !table().held(group) && group->size() == 1 &&
                (!oldest || state.idle_since < status(oldest->front()).idle_since)) {
                oldest = group;
            }
        }
        const bool full = table().size() + entries > os::most_dd_statements;
        if (!full && (!limited || counted <= control_limit_)) {
            return;
        }
        if (!oldest) {
            throw Refusal(full ? Reason::table_full : Reason::over_limit, "DATA SET", "ALLOCATED");
        }
        free(oldest);
    }
}

std::string Allocations::unused_name() {
    for (;;) {
        std::string name = fmt::format("SYS{:05}", names_made_++ % 99'999 + 1);
        if (std::ranges::none_of(table().groups(), [&name](const Group& group) {
                return std::ranges::any_of(*group, [&](const DdAllocation& part) { return part.dd->name == name; });
            })) {
            return name;
        }
    }
}

/// Of a group that DAIR has concatenated, only the first is freed.
void Allocations::free(const Group& group, const Parting& parting) {
    if (table().held(group)) {
        throw Refusal(Reason::open, file_subject(group), "FREED");
    }
    if (named_runs(*group).size() > 1) {
        deconcatenate(group);
        free(table().find(group->front().dd->name), parting);
        return;
    }
    for (const DdAllocation& part : *group) {
        const bool alters = parting.disposition != Disposition::unstated && parting.disposition != Disposition::keep;
        if (part.dd->kind != DdKind::data_set || !alters) {
            continue;
        }
        if (job_.authority(part.name) != os::DataSetPermission::change) {
            throw Refusal(Reason::not_authorized, subject_of(*part.dd), "FREED");
        }
        if (!job_.queue.reservations().available(job_.number, part.name, os::Control::exclusive)) {
            throw Refusal(Reason::in_use, subject_of(*part.dd), "FREED");
        }
    }
    remove(group);
    std::optional<Message> failure;
    for (const DdAllocation& part : *group) {
        if (auto message = refusal_of([&] { dispose(part, parting); })) {
            failure = std::move(message);
        }
    }
    changed();
    if (failure) {
        throw Refusal(*failure, Reason::not_disposed);
    }
}

void Allocations::free_all(const std::vector<Group>& groups, const Parting& parting) {
    for (const Group& group : groups) {
        if (table().held(group)) {
            throw Refusal(Reason::open, subject_of(*group->front().dd), "FREED");
        }
    }
    std::vector<Group> in_order = groups;
    std::ranges::stable_partition(in_order, [](const Group& group) { return !deletes(*group->front().dd); });
    for (const Group& group : in_order) {
        if (&group == &in_order.back()) {
            free(group, parting);
        } else {
            const bool overridden = parting.disposition != Disposition::unstated || deletes(*group->front().dd);
            free(group, {overridden ? Disposition::keep : Disposition::unstated});
        }
    }
}

void Allocations::free_data_set(const std::string& name, std::string_view undone) {
    const std::vector<Group> groups = holding(name);
    for (const Group& group : groups) {
        if (table().held(group) || group->size() > 1) {
            throw Refusal(group->size() > 1 ? Reason::concatenated : Reason::open, "DATA SET " + name, undone);
        }
    }
    for (const Group& group : groups) {
        free(group, {Disposition::keep});
    }
}

void Allocations::concatenate(const std::vector<Group>& groups) {
    os::DdTable::Parts parts;
    for (const Group& group : groups) {
        if (table().held(group)) {
            throw Refusal(Reason::open, file_subject(group), "CONCATENATED");
        }
        if (std::ranges::count(groups, group) > 1) {
            throw Refusal(Reason::duplicate_dd_names, file_subject(group), "CONCATENATED");
        }
        parts.insert(parts.end(), group->begin(), group->end());
    }
    for (const Group& group : groups) {
        job_.dd_table.remove(group);
    }
    job_.dd_table.add(std::move(parts));
    changed();
}

void Allocations::deconcatenate(const Group& group) {
    if (table().held(group)) {
        throw Refusal(Reason::open, file_subject(group), "DECONCATENATED");
    }
    std::vector<os::DdTable::Parts> runs = named_runs(*group);
    std::set<std::string> names;
    for (const os::DdTable::Parts& run : runs) {
        const Group other = table().find(run.front().dd->name);
        if (!names.insert(run.front().dd->name).second || (runs.size() > 1 && other && other != group)) {
            throw Refusal(Reason::duplicate_dd_names, file_subject(group), "DECONCATENATED");
        }
    }
    job_.dd_table.remove(group);
    for (os::DdTable::Parts& run : runs) {
        job_.dd_table.add(std::move(run));
    }
    changed();
}

void Allocations::mark_not_in_use(const Group& group) {
    for (const DdAllocation& part : *group) {
        if (const auto found = statuses_.find(part.dd); found != statuses_.end() && found->second.in_use) {
            found->second.in_use = false;
            found->second.idle_since = ++marks_;
        }
    }
}

void Allocations::mark_not_in_use_if(const std::function<bool(const Status&)>& chosen) {
    for (const Group& group : table().groups()) {
        if (chosen(status(group->front()))) {
            mark_not_in_use(group);
        }
    }
    job_.settle_closed_data_sets();
}

void Allocations::mark_not_in_use(s360::Address task) {
    mark_not_in_use_if([task](const Status& state) { return state.task == task; });
}

void Allocations::mark_lower_tasks_not_in_use() {
    const std::vector<os::ProgramTask*> tasks = execution_.tasks();
    mark_not_in_use_if([&](const Status& state) {
        return state.task_ended || std::ranges::any_of(tasks, [&](const os::ProgramTask* task) {
                   return task->control_block == state.task && task->descends_from(execution_.task());
               });
    });
}

void Allocations::task_ended(const os::ProgramTask& task) {
    std::vector<Group> finished;
    for (const Group& group : table().groups()) {
        const auto found = statuses_.find(group->front().dd);
        if (found == statuses_.end() || found->second.task != task.control_block ||
            std::exchange(found->second.task_ended, true)) {
            continue;
        }
        if (found->second.tenure == Tenure::task) {
            // This is what it stays if some other task has it open.
            found->second.tenure = Tenure::reusable;
            finished.push_back(group);
        }
    }
    for (const Group& group : finished) {
        if (const auto message = refusal_of([&] { free(group); })) {
            job_.messages.write(message->text);
        }
    }
    job_.settle_closed_data_sets();
}

void Allocations::remove(const Group& group) {
    job_.dd_table.remove(group);
    for (const DdAllocation& part : *group) {
        statuses_.erase(part.dd);
        // A session has no later step that could need it.
        if (!part.dynamic && job_.options.terminal != nullptr && holding(part.name).empty()) {
            job_.queue.reservations().forgo(job_.number, part.name);
            job_.queue.wake();
        }
    }
}

void Allocations::changed() {
    os::DataSetReservations::Needs held;
    for (const Group& group : table().groups()) {
        for (const DdAllocation& part : *group) {
            if (part.dynamic && part.dd->kind == DdKind::data_set && !part.dd->temporary()) {
                held[part.name] = std::max(held[part.name], control_for(*part.dd));
            }
        }
    }
    if (job_.queue.reservations().set_dynamic(job_.number, std::move(held))) {
        job_.queue.wake();
    }
    os::build_io_table(execution_.protected_storage(), execution_.control_blocks(), execution_.step());
}

std::string allocate(const Caller& caller, const dataset::QualifiedName& name, DataSetStatus status, Tenure tenure) {
    DdDescription dd;
    dd.data_set = name.data_set;
    dd.member = name.member;
    dd.status = status;
    dd.normal = status == DataSetStatus::fresh ? Disposition::catalog : Disposition::keep;
    return Allocations::of(caller).allocate({dd}, tenure)->front().dd->name;
}

void free_file(const Caller& caller, std::string_view dd_name) {
    const Allocations::Group group = caller.job().dd_table.find(dd_name);
    if (!group) {
        throw Refusal(Reason::file_not_allocated, fmt::format("FILE {}", dd_name), "FREED");
    }
    Allocations::of(caller).free(group);
}

void mark_not_in_use(const Caller& caller) {
    Allocations::of(caller).mark_lower_tasks_not_in_use();
}

} // namespace glasshouse::tso
