// Reading and printing at once on a 4800 bit/s MULTI-LEAVING line, at real speed and by the room's clock.

#include "tests/site/rje/system34_room.hpp"

#include <benchmark/benchmark.h>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;

constexpr double bytes_a_second = 4800.0 / 8;

void reading_and_printing(benchmark::State& state) {
    while (state.KeepRunning()) {
        System34Room room({}, Speed::real);
        room.put_file("JOBS", copying_deck("OUT", "A", numbered_cards("PRINT", 1000)) + '\n' +
                                  copying_deck("IN", "A", numbered_cards("READ", 2000)));
        std::size_t bytes = 0;
        site::Room& site = room.site.room();
        site.socket(UnitAddress(0x032)).end->tap([&bytes](bool /*from_station*/, std::optional<Byte> /*byte*/) {
            ++bytes;
        });
        const auto prints = [&](std::string_view text) {
            std::size_t seen = 0;
            return site.run_until(
                [&] {
                    return std::exchange(seen, room.printed.size()) != room.printed.size() &&
                           room.printed.find(text) != std::string::npos;
                },
                1h);
        };
        room.system().enter("MRJE AUTO,FILE-JOBS");
        const bool began = prints("PRINT 0001");
        const Time start = site.clock().now();
        bytes = 0;
        if (!began || !prints("PRINT 1000") ||
            room.station().state().status.at(1).find("RD1 JOBS") == std::string::npos) {
            state.SkipWithError("the listing did not come while cards were going");
            return;
        }
        const std::chrono::duration<double> took = site.clock().now() - start;
        state.counters["seconds"] = took.count();
        state.counters["times_the_bytes"] = took.count() / (static_cast<double>(bytes) / bytes_a_second);
        state.counters["target"] = 1.1;
        site.socket(UnitAddress(0x032)).end->tap({});
    }
}

BENCHMARK(reading_and_printing)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace glasshouse::test

BENCHMARK_MAIN();
