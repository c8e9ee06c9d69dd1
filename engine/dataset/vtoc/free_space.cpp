#include "engine/dataset/vtoc/free_space.hpp"

#include <algorithm>

namespace glasshouse::dataset {

unsigned FreeSpace::tracks() const {
    unsigned count = 0;
    for (const Extent& area : areas_) {
        count += area.count;
    }
    return count;
}

void FreeSpace::take(Extent extent) {
    auto area = std::ranges::upper_bound(areas_, extent.first, {}, &Extent::end);
    while (area != areas_.end() && area->first < extent.end()) {
        const Extent old = *area;
        area = areas_.erase(area);
        if (old.first < extent.first) {
            area = std::next(areas_.insert(area, {old.first, extent.first - old.first}));
        }
        if (old.end() > extent.end()) {
            area = areas_.insert(area, {extent.end(), old.end() - extent.end()});
        }
    }
}

void FreeSpace::give(Extent extent) {
    take(extent);
    auto area = areas_.insert(std::ranges::upper_bound(areas_, extent.first, {}, &Extent::first), extent);
    if (area != areas_.begin() && std::prev(area)->end() == area->first) {
        std::prev(area)->count += area->count;
        area = std::prev(areas_.erase(area));
    }
    if (const auto next = std::next(area); next != areas_.end() && area->end() == next->first) {
        area->count += next->count;
        areas_.erase(next);
    }
}

std::optional<std::vector<Extent>> FreeSpace::find(unsigned tracks, unsigned boundary, std::size_t most_pieces) const {
    std::vector<Extent> pieces;
    for (const Extent& area : areas_) {
        const unsigned first = (area.first + boundary - 1) / boundary * boundary;
        const unsigned end = area.end() / boundary * boundary;
        if (first < end && end - first >= tracks) {
            return std::vector<Extent>{{first, tracks}};
        }
        if (first < end) {
            pieces.push_back({first, end - first});
        }
    }
    std::ranges::sort(pieces,
                      [](Extent a, Extent b) { return a.count != b.count ? a.count > b.count : a.first < b.first; });
    for (std::size_t index = 0; index < std::min(pieces.size(), most_pieces); ++index) {
        if (pieces[index].count >= tracks) {
            pieces[index].count = tracks;
            pieces.resize(index + 1);
            return pieces;
        }
        tracks -= pieces[index].count;
    }
    return std::nullopt;
}

} // namespace glasshouse::dataset
