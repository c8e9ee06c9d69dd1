#include "engine/os/execution/region.hpp"

#include <gtest/gtest.h>
#include <random>

namespace glasshouse::os {
namespace {

TEST(Region, AgreesWithAMapOfEveryDoubleword) {
    constexpr std::size_t size = 64;
    constexpr s360::Address origin{0x1000};
    Region region({origin, 8 * size});
    std::vector<std::optional<Subpool>> owners(size);
    std::mt19937 random(50);
    for (int trial = 0; trial < 20'000; ++trial) {
        const std::size_t count = 1 + random() % 6;
        const Subpool subpool = random() % 3 == 0 ? Subpool::modules : static_cast<Subpool>(random() % 2);
        if (random() % 4 == 0) {
            const auto start = region.get(8 * count - random() % 8, subpool);
            const auto room = std::search_n(owners.begin(), owners.end(), count, std::nullopt);
            ASSERT_EQ(start.has_value(), room != owners.end());
            for (std::size_t index = 0; start && index < count; ++index) {
                ASSERT_FALSE(std::exchange(owners.at((start->value() - origin.value()) / 8 + index), subpool));
            }
            continue;
        }
        const std::size_t first = random() % (size - count + 1);
        const auto some = std::span(owners).subspan(first, count);
        const bool owned = std::ranges::all_of(some, [subpool](auto owner) { return owner == subpool; });
        ASSERT_EQ(region.free({origin + 8 * first, 8 * count}, subpool), owned);
        if (owned) {
            std::ranges::fill(some, std::nullopt);
        }
    }
}

} // namespace
} // namespace glasshouse::os
