#include "engine/os/jobs/allocation/reservations.hpp"

#include <algorithm>

namespace glasshouse::os {

namespace {

Control least_in_the_way(Control wanted) {
    return wanted == Control::exclusive ? Control::shared : Control::exclusive;
}

} // namespace

void DataSetReservations::request(JobNumber job, Needs needs) {
    requests_.push_back({job, std::move(needs)});
}

std::vector<std::string> DataSetReservations::awaited(JobNumber job) const {
    const auto own = std::ranges::find(requests_, job, &Request::job);
    std::vector<std::string> names;
    if (own == requests_.end()) {
        return names;
    }
    for (const auto& need : own->needs) {
        if (another_has_dynamically(job, need.first, least_in_the_way(need.second)) ||
            std::any_of(requests_.begin(), own, [&need](const Request& earlier) {
                const auto other = earlier.needs.find(need.first);
                return other != earlier.needs.end() && std::max(need.second, other->second) == Control::exclusive;
            })) {
            names.push_back(need.first);
        }
    }
    return names;
}

void DataSetReservations::release(JobNumber job) {
    std::erase_if(requests_, [job](const Request& request) { return request.job == job; });
    dynamic_.erase(job);
}

bool DataSetReservations::available(JobNumber job, std::string_view name, Control control) const {
    return !another_has(job, name, least_in_the_way(control));
}

bool DataSetReservations::set_dynamic(JobNumber job, Needs held) {
    Needs& kept = dynamic_[job];
    const bool wanted = std::ranges::any_of(kept, [&](const auto& before) {
        const auto now = held.find(before.first);
        return (now == held.end() || now->second < before.second) &&
               std::ranges::any_of(requests_, [&](const Request& request) {
                   return request.job != job && request.needs.contains(before.first);
               });
    });
    kept = std::move(held);
    return wanted;
}

void DataSetReservations::forgo(JobNumber job, const std::string& name) {
    if (const auto own = std::ranges::find(requests_, job, &Request::job); own != requests_.end()) {
        own->needs.erase(name);
    }
}

bool DataSetReservations::another_has_dynamically(JobNumber job, std::string_view name, Control least) const {
    return std::ranges::any_of(dynamic_, [&](const auto& holder) {
        const auto held = holder.second.find(name);
        return holder.first != job && held != holder.second.end() && held->second >= least;
    });
}

bool DataSetReservations::another_has(JobNumber job, std::string_view name, Control least) const {
    return another_has_dynamically(job, name, least) || std::ranges::any_of(requests_, [&](const Request& request) {
               const auto need = request.needs.find(name);
               return request.job != job && need != request.needs.end() && need->second >= least &&
                      awaited(request.job).empty();
           });
}

bool DataSetReservations::held_by_another(JobNumber job, std::string_view name) const {
    return another_has(job, name, Control::shared);
}

bool DataSetReservations::owned_by_another(JobNumber job, std::string_view name) const {
    return another_has(job, name, Control::exclusive);
}

} // namespace glasshouse::os
