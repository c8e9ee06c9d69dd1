// The 1130's processor at max speed, with its lamps watched, beside the simulator that GLASSHOUSE_SIMH_1130 names.
//
// Every time is processor time, and the least of several runs taken by turns. The simulator's time for one pass is
// taken off its time, and both must leave the same sum.

#include "engine/ibm1130/machine.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QProcess>
#include <benchmark/benchmark.h>
#include <ctime>
#include <fmt/core.h>
#include <sys/resource.h>

namespace glasshouse::ibm1130 {
namespace {

constexpr Word loop_origin = 0x100;
constexpr Word loop_sum = 0x120;
constexpr Word inner_passes = 30'000;
constexpr Word outer_passes = 200;
constexpr double instructions_in_pass = 10;
constexpr double wanted_ratio = 1.5;

struct Timed {
    double seconds = 0;
    unsigned sum = 0;
};

std::vector<Word> loop_words(Word outer, Word inner) {
    using enum Operation;
    std::vector<Word> words{long_instruction(load_index, 2),
                            outer,
                            long_instruction(load_index, 1),
                            inner,
                            short_instruction(load, 0, 0x1B),
                            long_instruction(add),
                            1,
                            short_instruction(exclusive_or, 3, 2),
                            short_instruction(shift_right, 0, 0xC3),
                            short_instruction(subtract, 0, 0x17),
                            short_instruction(branch, 0, 0x04),
                            short_instruction(shift_left, 0, 0),
                            short_instruction(store, 0, 0x13),
                            short_instruction(modify_index, 1, 0xFF),
                            short_instruction(modify_index, 0, 0xF5),
                            short_instruction(modify_index, 2, 0xFF),
                            short_instruction(modify_index, 0, 0xF1),
                            short_instruction(Operation::wait, 0, 0)};
    words.resize(loop_sum - loop_origin);
    words.insert(words.end(), {0, 0x1235});
    return words;
}

Timed run_on_our_1130(const std::vector<Word>& words) {
    Clock clock(DateTime{}, Speed::max);
    Machine machine(clock);
    machine.power_on();
    std::ranges::copy(words, machine.storage().data() + loop_origin);
    machine.registers().instruction_address = loop_origin;
    machine.program_start();
    const std::clock_t start = std::clock();
    const auto began = std::chrono::steady_clock::now();
    for (Time frame; machine.running(); clock.follow(Time(std::chrono::steady_clock::now() - began))) {
        if (clock.now() >= frame) {
            machine.take_lamps();
            frame = clock.now() + std::chrono::milliseconds(16);
        }
    }
    return {static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, machine.storage()[loop_sum]};
}

double children_seconds() {
    rusage usage{};
    getrusage(RUSAGE_CHILDREN, &usage);
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

Timed run_on_simh(const QString& program, const std::vector<Word>& words) {
    const test::ScratchFolder folder;
    std::string script;
    unsigned address = loop_origin;
    for (const Word each : words) {
        script += fmt::format("deposit {:X} {:X}\n", address++, each);
    }
    test::write_file(folder / "loop", script + fmt::format("go {:X}\nexamine {:X}\nquit\n", loop_origin, loop_sum));
    const double before = children_seconds();
    QProcess simh;
    simh.setStandardInputFile(QProcess::nullDevice());
    simh.start(program, {QString::fromStdString((folder / "loop").string())});
    simh.waitForFinished(-1);
    const QByteArray output = simh.readAllStandardOutput();
    bool found = false;
    const unsigned sum = output.mid(output.lastIndexOf(":\t") + 2, 4).toUInt(&found, 16);
    return {children_seconds() - before, found ? sum : ~0U};
}

void ibm1130_loop(benchmark::State& state) {
    const QString simh = qEnvironmentVariable("GLASSHOUSE_SIMH_1130");
    const auto words = loop_words(outer_passes, inner_passes);
    double ours = std::numeric_limits<double>::max();
    double theirs = ours;
    while (state.KeepRunning()) {
        const Timed our_run = run_on_our_1130(words);
        ours = std::min(ours, our_run.seconds);
        if (simh.isEmpty()) {
            continue;
        }
        const Timed their_run = run_on_simh(simh, words);
        if (their_run.sum != our_run.sum) {
            state.SkipWithError("the simulator did not leave the same sum");
            return;
        }
        theirs = std::min(theirs, their_run.seconds - run_on_simh(simh, loop_words(1, 1)).seconds);
    }
    state.counters["about_mips"] = instructions_in_pass * inner_passes * outer_passes / ours / 1e6;
    if (!simh.isEmpty()) {
        state.counters["times_simh"] = theirs / ours;
        state.counters["target"] = wanted_ratio;
    }
}

BENCHMARK(ibm1130_loop)->Iterations(3)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace glasshouse::ibm1130

BENCHMARK_MAIN();
