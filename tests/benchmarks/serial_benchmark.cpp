// glasshouse-cli with terminals on pseudo-terminals: their pace, how soon attention acts, and what they cost.

#include "tests/app/pseudo_terminal.hpp"
#include "tests/app/running_cli.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QElapsedTimer>
#include <QFile>
#include <benchmark/benchmark.h>
#include <fstream>

namespace glasshouse::test {
namespace {

constexpr int line_count = 16;
constexpr qint64 measured_ms = 60'000;

double processor_seconds(qint64 process) {
    QFile stat(QString("/proc/%1/stat").arg(process));
    stat.open(QIODevice::ReadOnly);
    const QList<QByteArray> fields = stat.readAll().split(')').last().split(' ');
    return (fields.at(12).toDouble() + fields.at(13).toDouble()) / static_cast<double>(sysconf(_SC_CLK_TCK));
}

/// Sixteen users, each with a listing that is longer than the measurement.
class ListingRoom {
public:
    ListingRoom(const QString& options, double rate) {
        const QString site = QString::fromStdString(folder_ / "site");
        QStringList making{"new", site, "--set", QString("central.dial_lines=%1").arg(line_count)};
        QStringList running{"run", site};
        for (int line = 0; line < line_count; ++line) {
            making << "--user" << QString("U%1/P").arg(line);
            running
                << "--attach"
                << QString("%1=serial:%2,%3").arg(0x40 + line, 3, 16, QChar('0')).arg(terminal(line).device(), options);
        }
        Program(making).status();
        std::ofstream text(folder_ / "text");
        for (int line = 0; line < 30 + rate * 1.3; ++line) {
            text << std::string(60, 'Q') << '\n';
        }
        text.close();
        for (int line = 0; line < line_count; ++line) {
            Program({"pack", "put", site + "/packs/LIB001.ckd", QString("CRJE.LIB.U%1(LONG)").arg(line),
                     QString::fromStdString(folder_ / "text")})
                .status();
        }
        machine.emplace(running);
        read_until(*machine, "IHK223I");
        for (int line = 0; line < line_count; ++line) {
            terminal(line).send(QString("\rLOGON U%1/P NOBC\rEDIT LONG\rLIST\r").arg(line).toUtf8());
        }
        for (const PseudoTerminal& each : terminals) {
            each.enter("", "QQQ");
        }
    }

    const PseudoTerminal& terminal(int line) const { return terminals.at(static_cast<std::size_t>(line)); }

    /// How many characters each terminal has had since the last call.
    std::array<double, line_count> drain() const {
        std::array<double, line_count> counts{};
        for (std::size_t line = 0; line < terminals.size(); ++line) {
            for (QByteArray more; !(more = terminals.at(line).read(0)).isEmpty();) {
                counts.at(line) += static_cast<double>(more.size());
            }
        }
        return counts;
    }

    std::array<PseudoTerminal, line_count> terminals;
    std::optional<Program> machine;

private:
    ScratchFolder folder_;
};

void sixteen_listings(benchmark::State& state, const char* options, double rate) {
    const ListingRoom room(options, rate);
    while (state.KeepRunning()) {
        room.drain();
        std::array<double, line_count> totals{};
        const double before = processor_seconds(room.machine->processId());
        QElapsedTimer wall;
        for (wall.start(); wall.elapsed() < measured_ms; usleep(50'000)) {
            std::ranges::transform(totals, room.drain(), totals.begin(), std::plus());
        }
        std::ranges::transform(totals, room.drain(), totals.begin(), std::plus());
        const double seconds = static_cast<double>(wall.elapsed()) / 1000;
        state.counters["percent_of_a_core"] = (processor_seconds(room.machine->processId()) - before) * 100 / seconds;
        double worst_pace = 0;
        qsizetype most_late = 0;
        for (std::size_t line = 0; line < totals.size(); ++line) {
            worst_pace = std::max(worst_pace, std::abs(totals.at(line) / seconds / rate - 1) * 100);
            room.drain();
            room.terminals.at(line).enter("", "QQ");
            most_late =
                std::max(most_late, QByteArray::fromStdString(room.terminals.at(line).enter("\x03")).count('Q'));
        }
        state.counters["worst_pace_error_percent"] = worst_pace;
        state.counters["most_printed_after_attention"] = static_cast<double>(most_late);
    }
}

BENCHMARK_CAPTURE(sixteen_listings, tty33, "terminal=tty33", 10)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(sixteen_listings, la36, "terminal=la36", 30)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(sixteen_listings, vt100, "terminal=vt100", 960)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace glasshouse::test

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
