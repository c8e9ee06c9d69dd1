#include "engine/os/jobs/allocation/dd_table.hpp"

#include <algorithm>
#include <utility>

namespace glasshouse::os {

namespace {

/// Gives the number after the last.
std::size_t number_entries(DdTable::Parts& parts, std::size_t first) {
    for (DdAllocation& part : parts) {
        part.entry = first++;
    }
    return first;
}

} // namespace

DdTable::Group DdTable::find(std::string_view dd_name) const {
    const auto found =
        std::ranges::find_if(groups_, [dd_name](const auto& group) { return group->front().dd->name == dd_name; });
    return found == groups_.end() ? nullptr : *found;
}

std::size_t DdTable::size() const {
    std::size_t count = 0;
    for (const auto& group : groups_) {
        count += group->size();
    }
    return count;
}

bool DdTable::uses(const dataset::Volume& volume) const {
    return std::ranges::any_of(
        groups_, [&](const auto& group) { return std::ranges::count(*group, &volume, &DdAllocation::volume) > 0; });
}

DdTable::Group DdTable::add(Parts parts) {
    std::size_t first = 0;
    auto place = groups_.begin();
    for (; place != groups_.end() && (*place)->front().entry - first < parts.size(); ++place) {
        first = (*place)->back().entry + 1;
    }
    if (first + parts.size() > most_dd_statements) {
        first = 0;
        for (const auto& group : groups_) {
            first = number_entries(*group, first);
        }
        place = groups_.end();
    }
    number_entries(parts, first);
    return *groups_.insert(place, std::make_shared<Parts>(std::move(parts)));
}

void DdTable::remove(const Group& group) {
    std::erase(groups_, group);
}

DdTable::Parts DdTable::take_all() {
    Parts all;
    for (const auto& group : std::exchange(groups_, {})) {
        all.insert(all.end(), group->begin(), group->end());
    }
    return all;
}

void DdTable::hold(const void* holder, const Group& group, Use use) {
    if (const Hold hold{holder, group, use}; std::ranges::count(holds_, hold) == 0) {
        holds_.push_back(hold);
    }
}

void DdTable::let_go(const void* holder) {
    std::erase_if(holds_, [holder](const Hold& hold) { return hold.holder == holder; });
}

bool DdTable::held(const Group& group) const {
    return std::ranges::count(holds_, group, &Hold::group) > 0;
}

bool DdTable::is_open(const dataset::Volume* volume, std::string_view name, const DdAllocation* except) const {
    return std::ranges::any_of(holds_, [&](const Hold& hold) {
        return hold.use == Use::open && std::ranges::any_of(*hold.group, [&](const DdAllocation& part) {
                   return &part != except && part.volume == volume && part.name == name;
               });
    });
}

} // namespace glasshouse::os
