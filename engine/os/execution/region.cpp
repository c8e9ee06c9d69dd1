#include "engine/os/execution/region.hpp"

#include <algorithm>

namespace glasshouse::os {

std::size_t Region::largest_free() const {
    std::size_t largest = 0;
    for (const auto& [start, length] : free_) {
        largest = std::max(largest, length);
    }
    return largest;
}

std::optional<s360::Address> Region::get(std::size_t length, Subpool subpool) {
    length = rounded(length);
    if (length == 0) {
        return whole_.end();
    }
    const auto fits = [length](const auto& gap) { return gap.second >= length; };
    const bool low = subpool == Subpool::modules;
    auto gap = low ? std::ranges::find_if(free_, fits) : std::find_if(free_.rbegin(), free_.rend(), fits).base();
    if (gap == (low ? free_.end() : free_.begin())) {
        return std::nullopt;
    }
    gap = low ? gap : std::prev(gap);
    const auto [start, left] = std::pair(gap->first, gap->second - length);
    free_.erase(gap);
    if (left > 0) {
        free_[low ? start + length : start] = left;
    }
    const s360::Address given = low ? start : start + left;
    note_used({{given, length}, subpool});
    return given;
}

void Region::note_used(Piece piece) {
    auto after = used_.lower_bound(piece.area.start);
    if (after != used_.end() && after->first == piece.area.end() && after->second.subpool == piece.subpool) {
        piece.area.length += after->second.area.length;
        after = used_.erase(after);
    }
    Piece* const before = after == used_.begin() ? nullptr : &std::prev(after)->second;
    if (before != nullptr && before->area.end() == piece.area.start && before->subpool == piece.subpool) {
        before->area.length += piece.area.length;
    } else {
        used_[piece.area.start] = piece;
    }
}

void Region::note_free(Area area) {
    if (const auto after = free_.extract(area.end())) {
        area.length += after.mapped();
    }
    const auto next = free_.lower_bound(area.start);
    if (next != free_.begin() && std::prev(next)->first + std::prev(next)->second == area.start) {
        std::prev(next)->second += area.length;
    } else {
        free_[area.start] = area.length;
    }
}

bool Region::free(Area area, Subpool subpool) {
    area.length = rounded(area.length);
    if (area.length == 0) {
        return true;
    }
    const auto next = used_.upper_bound(area.start);
    if (next == used_.begin()) {
        return false;
    }
    const Piece piece = std::prev(next)->second;
    const std::size_t before = area.start.value() - piece.area.start.value();
    if (piece.subpool != subpool || before + area.length > piece.area.length) {
        return false;
    }
    used_.erase(piece.area.start);
    for (const Area rest :
         {Area{piece.area.start, before}, Area{area.end(), piece.area.length - before - area.length}}) {
        if (rest.length > 0) {
            used_[rest.start] = {rest, subpool};
        }
    }
    note_free(area);
    return true;
}

void Region::free(Subpool subpool) {
    for (const Piece& piece : in_use()) {
        if (piece.subpool == subpool) {
            free(piece.area, subpool);
        }
    }
}

void Region::free_all_of(std::size_t task) {
    for (const Piece& piece : in_use()) {
        if (subpool_owner(piece.subpool) == task) {
            free(piece.area, piece.subpool);
        }
    }
}

void Region::hand_over(Subpool from, Subpool to) {
    for (auto& [start, piece] : used_) {
        piece.subpool = piece.subpool == from ? to : piece.subpool;
    }
}

std::vector<Region::Piece> Region::in_use() const {
    std::vector<Piece> pieces;
    pieces.reserve(used_.size());
    for (const auto& [start, piece] : used_) {
        pieces.push_back(piece);
    }
    return pieces;
}

} // namespace glasshouse::os
