#include "engine/os/jobs/allocation/reservations.hpp"

#include <algorithm>

namespace glasshouse::os {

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
        if (std::any_of(requests_.begin(), own, [&need](const Request& earlier) {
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
}

bool DataSetReservations::another_has(JobNumber job, std::string_view name, Control least) const {
    return std::ranges::any_of(requests_, [&](const Request& request) {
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
