// The FORTRAN compiler alone, with its listing and deck: many program units, and one long one.

#include "engine/core/text.hpp"
#include "engine/language/fortran/compiler/compiler.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>

namespace glasshouse::language::fortran {
namespace {

constexpr std::string_view unit_heading = R"(      SUBROUTINE S{}(A, N, M)
      DIMENSION A(N,M), V(50), W(50,4)
      COMMON /WORK/ TOTAL, SCALE, KOUNT
      DATA V /50*1.5/)";

constexpr std::string_view ten_cards = R"(C     ONE MORE PASS OVER THE MATRIX
      DO {0}1 I = 1, N
      SUM = 0.0
      DO {0}0 J = 1, M
      IF (A(I,J) .LT. 0.0 .OR. KOUNT .GT. {0}) GO TO {0}0
      SUM = SUM + A(I,J)*V(J) - SQRT(ABS(W(J,2)))/SCALE
{0:4}0 CONTINUE
{0:4}1 W(I,1) = (SUM + TOTAL)**2/FLOAT(M + I)
      WRITE (6,{0}2) KOUNT, (W(I,1), I = 1, N)
{0:4}2 FORMAT (' PASS', I4/(1X, 8F12.4)))";

class CountedFiles : public CompilerFiles {
public:
    explicit CountedFiles(const std::vector<std::string_view>& cards) : cards_(cards) {}

    std::optional<std::string> read_card() override {
        return next_ < cards_.size() ? std::optional(padded(cards_[next_++], 80)) : std::nullopt;
    }
    void print(std::string_view line) override { bytes += line.size(); }
    void punch(ByteView card) override { bytes += card.size(); }

    std::size_t bytes = 0;

private:
    const std::vector<std::string_view>& cards_;
    std::size_t next_ = 0;
};

void compile(benchmark::State& state) {
    const std::int64_t lines = state.range(0);
    const std::int64_t unit_lines = state.range(1) == 0 ? lines : state.range(1);
    std::string source;
    for (std::int64_t unit = 0; unit < lines / unit_lines; ++unit) {
        source += fmt::format(unit_heading, unit) + '\n';
        for (std::int64_t pass = 1; pass <= unit_lines / 10; ++pass) {
            source += fmt::format(ten_cards, pass) + '\n';
        }
        source += "      END\n";
    }
    const std::vector<std::string_view> cards = split(source, '\n');
    while (state.KeepRunning()) {
        CountedFiles files(cards);
        Compiler compiler(files, {}, {});
        while (compiler.work()) {
            benchmark::DoNotOptimize(files.bytes);
        }
        if (compiler.return_code() != 0) {
            state.SkipWithError("the source has errors");
        }
    }
    state.counters["lines/s"] = {static_cast<double>(cards.size()), benchmark::Counter::kIsIterationInvariantRate};
}

BENCHMARK(compile)
    ->ArgNames({"lines", "unit"})
    ->ArgsProduct({{5'000, 50'000}, {100, 0}})
    ->Unit(benchmark::kMillisecond);

} // namespace
} // namespace glasshouse::language::fortran

BENCHMARK_MAIN();
