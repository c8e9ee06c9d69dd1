#pragma once

#include "engine/s360/address.hpp"

#include <map>
#include <optional>
#include <vector>

namespace glasshouse::os {

/// 0 to 127 are a program's own, and `task` is what the supervisor gets for one task. In a region, the byte above the
/// number is that of the task that owns the subpool.
enum class Subpool : std::uint16_t { modules = 251, supervisor = 252, task = 253 };

constexpr Subpool owned_subpool(std::size_t number, std::size_t task) {
    return static_cast<Subpool>(task << 8U | number);
}
constexpr std::size_t subpool_number(Subpool subpool) {
    return static_cast<std::size_t>(subpool) & 0xFFU;
}
constexpr std::size_t subpool_owner(Subpool subpool) {
    return static_cast<std::size_t>(subpool) >> 8U;
}

struct Area {
    s360::Address start;
    std::size_t length = 0;

    s360::Address end() const { return start + length; }
    bool holds(s360::Address at) const { return at >= start && at < end(); }
};

/// Shares out a stretch of main storage in doublewords: modules from the bottom, and all else from the top.
class Region {
public:
    struct Piece {
        Area area;
        Subpool subpool{};
    };

    explicit Region(Area whole) : whole_(whole), free_{{whole.start, whole.length}} {}

    static std::size_t rounded(std::size_t length) { return (length + 7) / 8 * 8; }

    Area whole() const { return whole_; }
    std::size_t largest_free() const;
    std::optional<s360::Address> get(std::size_t length, Subpool subpool);
    /// Any part of what has been got may be freed. False, with nothing done, unless all of it is in that subpool.
    bool free(Area area, Subpool subpool);
    void free(Subpool subpool);
    void free_all_of(std::size_t task);
    void hand_over(Subpool from, Subpool to);
    /// In order, with neighbours of one subpool joined.
    std::vector<Piece> in_use() const;

private:
    void note_used(Piece piece);
    void note_free(Area area);

    Area whole_;
    std::map<s360::Address, std::size_t> free_;
    std::map<s360::Address, Piece> used_;
};

} // namespace glasshouse::os
