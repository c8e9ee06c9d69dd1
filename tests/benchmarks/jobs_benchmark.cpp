// A FORTRAN job from start to exit, and a terminal's replies while jobs run without end.

#include "tests/app/running_cli.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QElapsedTimer>
#include <QThread>
#include <algorithm>
#include <benchmark/benchmark.h>
#include <fmt/core.h>

namespace glasshouse::test {
namespace {

std::string fortran_job(std::string_view name, std::string_view source) {
    return fmt::format("//{} JOB TIME=10\n// EXEC FORTGCLG\n//FORT.SYSIN DD *\n{}      END\n", name, source);
}

QString make_site(const ScratchFolder& scratch) {
    QString folder = (scratch / "site").c_str();
    if (Program({"new", folder}).status() != 0) {
        throw std::runtime_error("the site could not be made");
    }
    return folder;
}

void submit_200_lines(benchmark::State& state) {
    std::string source = "      DIMENSION V(100)\n    1 FORMAT (' PART', I3, F14.5)\n";
    for (int part = 1; part <= 33; ++part) {
        source += fmt::format("      K = {0}\n      SUM = 0.0\n      DO {0}0 I = 1, 100\n"
                              "      V(I) = SQRT(FLOAT(I*K))\n{0:4}0 SUM = SUM + V(I)\n      WRITE (6,1) K, SUM\n",
                              part);
    }
    const ScratchFolder scratch;
    const QString site = make_site(scratch);
    write_file(scratch / "deck", fortran_job("LONG", source));
    while (state.KeepRunning()) {
        Program submit({"submit", site, (scratch / "deck").c_str()});
        if (submit.status() != 0 || !submit.readAll().contains("PART 33")) {
            state.SkipWithError("the job failed");
        }
    }
    state.counters["target_ms"] = 500;
}

/// Both initiators have a job that does `loop`.
void replies_beside(benchmark::State& state, std::string_view loop) {
    const ScratchFolder scratch;
    const std::string dummy = "//GO.FT01F001 DD DUMMY\n";
    write_file(scratch / "deck", fortran_job("ONE", loop) + dummy + fortran_job("TWO", loop) + dummy);
    const quint16 port = free_port();
    Program run({"run", make_site(scratch), "--attach", QString("040=tcp:%1").arg(port), "--attach",
                 QString("00C=") + (scratch / "deck").c_str()});
    read_until(run, "IHK223I");
    Caller caller(port);
    caller.log_on("GUEST/GUEST");
    caller.enter("EDIT WORK NEW", "00000010 ");

    std::vector<double> reply_ms;
    for (int line = 2; state.KeepRunning(); ++line) {
        QThread::msleep(7);
        QElapsedTimer sent;
        sent.start();
        caller.enter("THE QUICK BROWN FOX", QByteArray::fromStdString(fmt::format("{:08} ", 10 * line)));
        reply_ms.push_back(static_cast<double>(sent.nsecsElapsed()) / 1e6);
    }
    run.write("D N\n");
    if (const std::string queue = read_until(run, "TWO      EXECUTING"); queue.find("ENDED") != std::string::npos) {
        state.SkipWithError("a job ended too soon");
    }
    std::ranges::sort(reply_ms);
    state.counters["median_ms"] = reply_ms[reply_ms.size() / 2];
    state.counters["p99_ms"] = reply_ms[reply_ms.size() * 99 / 100];
    state.counters["worst_ms"] = reply_ms.back();
    state.counters["target_ms"] = 20;
}

BENCHMARK(submit_200_lines)->Iterations(20)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(replies_beside, arithmetic, "    1 I = I + 1\n      GO TO 1\n")->Iterations(1000);
BENCHMARK_CAPTURE(replies_beside, library_calls,
                  "    1 X = SIN(X + 1.0)\n      WRITE (1,2) X\n      GO TO 1\n    2 FORMAT (E15.7)\n")
    ->Iterations(1000);

} // namespace
} // namespace glasshouse::test

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
