// The assembler alone, with its listing. The target is 50,000 lines a second at every size.

#include "engine/language/assembler/assembler.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

namespace glasshouse::language::assembler {
namespace {

/// Twenty lines at a time, of which two are macro instructions.
std::string program_of(std::int64_t lines) {
    std::string source = "PROGRAM  CSECT\n";
    for (std::int64_t part = 0; part < lines / 20; ++part) {
        source += fmt::format(R"(* ROUTINE {0}
R{0:<7} SAVE  (14,12)
         BALR  12,0
         USING *,12
         L     2,=F'{0}'            THE COUNT
L{0:<7} A     3,W{0}
         CVD   3,D{0}
         MVC   T{0},=X'4020202020202120'
         ED    T{0},D{0}+4
         CLI   T{0}+7,C'0'
         BE    *+8
         BCT   2,L{0}
         LE    0,=E'{0}.25'
         RETURN (14,12),RC=0
         LTORG
D{0:<7} DS    D
W{0:<7} DC    F'1,2,3'
T{0:<7} DC    CL8'TEXT'
         DC    A(R{0}),PL4'{0}'
         DROP  12
)",
                              part);
    }
    return source + "         END\n";
}

void assemble_with_listing(benchmark::State& state) {
    const std::string source = program_of(state.range(0));
    std::size_t printed = 0;
    while (state.KeepRunning()) {
        if (assemble(source, {}, [&printed](std::string_view line) { printed += line.size(); }).severity != 0) {
            state.SkipWithError("the program has errors");
        }
    }
    benchmark::DoNotOptimize(printed);
    state.counters["lines_a_second"] = {static_cast<double>(state.range(0)),
                                        benchmark::Counter::kIsIterationInvariantRate};
    state.counters["target"] = 50'000;
}

BENCHMARK(assemble_with_listing)->Arg(5'000)->Arg(15'000)->Arg(50'000)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace glasshouse::language::assembler

BENCHMARK_MAIN();
