// Each kind of input at a usual size and at ten times that. Time and memory should grow in proportion, or less.

#include "engine/media/cards/deck.hpp"
#include "tests/site/running_site.hpp"
#include "tests/site/submitted_deck.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace glasshouse::test {
namespace {

struct Cost {
    double ms;
    double peak_mb;
};

/// Makes ready for `size` items, and hands the work itself to the timer.
using Timer = std::function<void(const std::function<bool()>&)>;
using Trial = void (*)(int size, const Timer& timed);

double processor_ms() {
    return 1000.0 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

/// In a process of its own, so that the peak is this trial's alone.
std::optional<Cost> cost_of(Trial trial, int size) {
    auto* cost =
        static_cast<Cost*>(mmap(nullptr, sizeof(Cost), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0));
    const pid_t child = fork();
    if (child == 0) {
        bool right = false;
        trial(size, [&](const std::function<bool()>& work) {
            const double start = processor_ms();
            right = work();
            cost->ms = processor_ms() - start;
        });
        _exit(right ? 0 : 1);
    }
    int status = 0;
    rusage usage{};
    wait4(child, &status, 0, &usage);
    const Cost found{cost->ms, static_cast<double>(usage.ru_maxrss) / 1024};
    munmap(cost, sizeof(Cost));
    return status == 0 ? std::optional(found) : std::nullopt;
}

/// `pattern` with {0} counting from 1.
std::string repeated(int count, std::string_view pattern) {
    std::string text;
    for (int number = 1; number <= count; ++number) {
        text += fmt::format(fmt::runtime(pattern), number);
    }
    return text;
}

void time_job(const std::string& deck, const Timer& timed) {
    BatchSite site;
    timed([&] { return site.submit("//BIG JOB\n" + deck).succeeded; });
}

void deck_lines(int size, const Timer& timed) {
    const std::string text = repeated(size, "      X{0} = ‘A LINE OF SOME FORTY CHARACTERS’\r\n");
    timed([&] { return std::ssize(media::parse_deck(text, "deck")) == size; });
}

void cards_printed(int size, const Timer& timed) {
    time_job("// EXEC PGM=IEBGENER\n//SYSPRINT DD DUMMY\n//SYSIN DD DUMMY\n//SYSUT2 DD SYSOUT=A\n//SYSUT1 DD *\n" +
                 repeated(size, "CARD {0}\n"),
             timed);
}

void procedure_calls(int size, const Timer& timed) {
    time_job("//P PROC N=\n//S EXEC PGM=IEFBR14\n" + repeated(8, "//D{0} DD DSN=&&T{0}&N,UNIT=SYSDA,SPACE=(TRK,1)\n") +
                 "// PEND\n" + repeated(size, "//S{0} EXEC P,N={0}\n"),
             timed);
}

void dd_statements(int size, const Timer& timed) {
    time_job("// EXEC PGM=IEFBR14\n" + repeated(size, "//D{0} DD UNIT=SYSDA,SPACE=(TRK,1)\n"), timed);
}

void jobs_in_a_deck(int size, const Timer& timed) {
    time_job("// EXEC PGM=IEFBR14\n" + repeated(size - 1, "//J{0} JOB\n// EXEC PGM=IEFBR14\n"), timed);
}

void members_added(int size, const Timer& timed) {
    time_job("// EXEC PGM=IEBUPDTE,PARM=NEW\n//SYSPRINT DD DUMMY\n//SYSUT2 DD UNIT=2314,SPACE=(TRK,(100,50,100)),\n"
             "//  DCB=(RECFM=FB,LRECL=80,BLKSIZE=800)\n//SYSIN DD *\n" +
                 repeated(size, "./ ADD NAME=M{0}\nCARD {0}\n"),
             timed);
}

void macro_calls(int size, const Timer& timed) {
    time_job("// EXEC ASMFC,PARM=NODECK\n//SYSIN DD *\n PRINT NOGEN\nA CSECT\n" +
                 repeated(size, "E{0} SAVE (14,12),,*\n") + " END\n",
             timed);
}

void time_typing(const std::string& prepared, const std::string& typed, std::string_view expected, const Timer& timed) {
    RunningSite site({.users = {"ANN/APPLE"}, .settings = {"crje.library_tracks=400"}});
    site.start();
    site.log_on("ann", "ANN/APPLE");
    site.enter("ann", prepared);
    timed([&] { return site.enter("ann", typed).find(expected) != std::string::npos; });
}

void lines_pasted_and_saved(int size, const Timer& timed) {
    time_typing("EDIT WORK NEW", repeated(size, "LINE {0} OF A LONG PASTE\n") + "\nSAVE\nEND\nEDIT WORK\nLIST",
                fmt::format("LINE {} OF", size), timed);
}

void pl1_lines_scanned(int size, const Timer& timed) {
    time_typing("EDIT WORK NEW PL1\n" + repeated(size - 1, " X{0} = (A + B(I)) * {0};\n") + " X = ;\n", "SCAN", "IKM",
                timed);
}

void tenfold(benchmark::State& state, Trial trial, int usual) {
    while (state.KeepRunning()) {
        const std::optional<Cost> least = cost_of(trial, 1);
        const std::optional<Cost> small = cost_of(trial, usual);
        const std::optional<Cost> large = cost_of(trial, 10 * usual);
        if (!least || !small || !large) {
            state.SkipWithError("the work failed");
            return;
        }
        state.counters["size"] = usual;
        state.counters["ms"] = small->ms - least->ms;
        state.counters["tenfold_ms"] = large->ms - least->ms;
        state.counters["mb"] = small->peak_mb;
        state.counters["tenfold_mb"] = large->peak_mb;
    }
}

BENCHMARK_CAPTURE(tenfold, deck_lines, deck_lines, 10'000)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, cards_printed, cards_printed, 5'000)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, procedure_calls, procedure_calls, 25)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, dd_statements, dd_statements, 25)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, jobs_in_a_deck, jobs_in_a_deck, 40)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, members_added, members_added, 100)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, macro_calls, macro_calls, 500)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, lines_pasted_and_saved, lines_pasted_and_saved, 500)->Iterations(1);
BENCHMARK_CAPTURE(tenfold, pl1_lines_scanned, pl1_lines_scanned, 500)->Iterations(1);

} // namespace
} // namespace glasshouse::test

BENCHMARK_MAIN();
