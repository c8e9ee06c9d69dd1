// Saving a full 2314 beside the zstd command, and how long a save holds the engine's thread.

#include "engine/core/ebcdic.hpp"
#include "engine/media/images/saved_pack.hpp"
#include "engine/media/pack_store.hpp"
#include "tests/app/running_cli.hpp"
#include "tests/support/scratch_folder.hpp"

#include <algorithm>
#include <array>
#include <benchmark/benchmark.h>
#include <chrono>
#include <fmt/core.h>
#include <random>

namespace glasshouse::test {
namespace {

/// Fills a track with blocks of numbered FORTRAN statements.
media::Track track_of_cards(unsigned number, std::minstd_rand& dice) {
    constexpr std::array names{"ALPHA", "SUM", "X", "RATE", "TABLE", "DELTA", "N", "TOTAL"};
    const auto name = [&] { return names.at(dice() % names.size()); };
    const media::TrackAddress address = media::ibm2314.address(number);
    media::Track track(media::ibm2314, address);
    for (unsigned record = 1; track.fits(0, 3520); ++record) {
        std::string block;
        for (unsigned card = 0; card < 44; ++card) {
            const std::string statement = fmt::format("      {}({}) = {} * {}.{} + {}", name(), dice() % 99, name(),
                                                      dice() % 999, dice() % 9999, name());
            block += fmt::format("{:72}{:08}", statement, (number * 88 + record * 44 + card) * 10);
        }
        track.append({address, record}, {}, ebcdic::encode(block));
    }
    return track;
}

void make_full_pack(const std::filesystem::path& file) {
    std::minstd_rand dice(1);
    media::Pack pack(media::ibm2314);
    for (unsigned number = 0; number < pack.cylinders() * media::ibm2314.heads; ++number) {
        pack.write(media::ibm2314.address(number), track_of_cards(number, dice));
    }
    pack.save_as(file);
}

double milliseconds_for(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

double median_of(std::vector<double> values) {
    std::ranges::sort(values);
    return values.at(values.size() / 2);
}

/// Whole programs, in alternation. Ours also checks every track, and flushes the file.
void save_beside_zstd(benchmark::State& state) {
    const ScratchFolder folder;
    make_full_pack(folder / "full.ckd");
    const auto path = [&folder](const char* name) { return QString::fromStdString(folder / name); };
    const auto time_of = [&state](const QString& program, const QStringList& arguments) {
        return milliseconds_for([&] {
            if (QProcess::execute(program, arguments) != 0) {
                state.SkipWithError("a program failed");
            }
        });
    };
    std::vector<double> ours;
    std::vector<double> theirs;
    while (state.KeepRunning()) {
        ours.push_back(time_of(program_path("glasshouse-cli"), {"pack", "save", path("full.ckd"), path("ours.zst")}));
        theirs.push_back(time_of("zstd", {"-q", "-f", path("full.ckd"), "-o", path("theirs.zst")}));
    }
    state.counters["save_ms"] = median_of(ours);
    state.counters["zstd_ms"] = median_of(theirs);
    state.counters["times_zstd"] = median_of(ours) / median_of(theirs);
    state.counters["size_over_zstd"] = static_cast<double>(std::filesystem::file_size(folder / "ours.zst")) /
                                       static_cast<double>(std::filesystem::file_size(folder / "theirs.zst"));
}

/// The worst case: as many changed tracks as can be waiting for a checkpoint.
void engine_thread_held(benchmark::State& state) {
    const ScratchFolder folder;
    make_full_pack(folder / "full.ckd");
    media::PackStore store(folder.path());
    media::Pack& pack = store.open(folder / "full.ckd");
    std::minstd_rand dice(2);
    for (unsigned number = 0; number < 1024; ++number) {
        pack.write(media::ibm2314.address(number), track_of_cards(number, dice));
    }
    store.commit();
    while (state.KeepRunning()) {
        benchmark::DoNotOptimize(pack.snapshot());
    }
}

BENCHMARK(save_beside_zstd)->Iterations(21)->Unit(benchmark::kMillisecond);
BENCHMARK(engine_thread_held)->Iterations(1000)->Unit(benchmark::kMicrosecond);

} // namespace
} // namespace glasshouse::test

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
