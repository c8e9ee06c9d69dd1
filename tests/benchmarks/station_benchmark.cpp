// How busy a long deck keeps a 2400 bit/s line, at real speed and by the room's clock.

#include "tests/station/work_station.hpp"

#include <benchmark/benchmark.h>

namespace glasshouse::station::test {
namespace {

constexpr unsigned deck_cards = 300;
constexpr double characters_a_second = 2400.0 / 8;

void long_deck(benchmark::State& state) {
    while (state.KeepRunning()) {
        WorkStation station({.reader = static_cast<ibm1130::ReaderModel>(state.range(0))}, LineKind::leased,
                            Speed::real);
        station.load(sign_on + job("LONG", deck_cards) + Cards{".."});
        const bool began = station.sends("//LONG JOB 1");
        const Time start = station.clock.now();
        const std::size_t cards_before = station.central.cards().size();
        if (!began || !station.sends("/*")) {
            state.SkipWithError("the deck did not arrive");
            return;
        }
        // Only the cards' own characters count, not those that frame or answer them.
        const auto characters = static_cast<double>(station.central.cards().size() - cards_before) * 80;
        const std::chrono::duration<double> took = station.clock.now() - start;
        state.counters["line_busy"] = characters / characters_a_second / took.count();
        state.counters["target"] = 0.85;
    }
}

BENCHMARK(long_deck)->ArgName("reader")->DenseRange(0, 2)->Iterations(1)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace glasshouse::station::test

BENCHMARK_MAIN();
