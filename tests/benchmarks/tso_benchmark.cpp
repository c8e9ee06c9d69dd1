// TSO's reply times over loopback, with fifty users in a command processor and one more in a loop.

#include "tests/app/running_cli.hpp"
#include "tests/site/running_site.hpp"

#include <QElapsedTimer>
#include <QEventLoop>
#include <QTimer>
#include <algorithm>
#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <fstream>
#include <list>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;

constexpr int users = 50;
constexpr int commands_each = 50;
constexpr auto typing_pace = 200ms;

/// ECHO parses a word, asks for a line, and types both. It is fetched afresh each time.
constexpr std::string_view commands_deck = R"(//BUILD JOB
//ECHO EXEC ASMFCL
//ASM.SYSIN DD *
ECHO     CSECT
         SAVE  (14,12)
         BALR  12,0
         USING *,12
         ST    13,AREA+4
         LA    13,AREA
         MVC   PARSE(4),4(1)
         MVC   PARSE+4(4),12(1)
         MVC   PARSE+20(4),0(1)
         CALLTSSR EP=IKJPARS,MF=(E,PARSE)
         L     2,ANSWER
         LM    3,4,8(2)
         SRL   4,16
         TPUT  (3),(4)
         TGET  LINE,60
         TPUT  LINE,60
         IKJRLSA ANSWER
         L     13,AREA+4
         RETURN (14,12),RC=0
AREA     DS    18F
PARSE    DC    A(0,0,ECB,SYNTAX,ANSWER,0,0)
ECB      DC    F'0'
ANSWER   DC    F'0'
LINE     DS    CL60
SYNTAX   IKJPARM
WORD     IKJIDENT 'WORD',FIRST=ALPHA,OTHER=ALPHA
         IKJENDP
         END
//LKED.SYSLMOD DD DSN=SYS1.CMDLIB(ECHO),DISP=SHR
//SPIN EXEC ASMFCL
//ASM.SYSIN DD *
SPIN     CSECT
         BR    15
         END
//LKED.SYSLMOD DD DSN=SYS1.CMDLIB(SPIN),DISP=SHR
)";

void log_on(Caller& caller, int number) {
    caller.write("LOGON U" + QByteArray::number(number) + "/SECRET\r\n");
    read_until(caller, "READY\r\n");
}

/// Types at a steady pace, and notes how long each reply took.
class Typist {
public:
    Typist(quint16 port, int number, std::vector<double>& reply_ms) : caller_(port), reply_ms_(reply_ms) {
        log_on(caller_, number);
    }

    void begin(std::chrono::milliseconds delay, const std::function<void()>& finished) {
        QObject::connect(&caller_, &QTcpSocket::readyRead, [this, finished] {
            reply_ += caller_.readAll();
            if (reply_.endsWith(within_command() ? "LAZY DOG\r\nREADY\r\n" : "HELLO\r\n")) {
                reply_ms_.push_back(static_cast<double>(sent_.nsecsElapsed()) / 1e6);
                ++lines_ == 2 * commands_each ? finished() : type_after(typing_pace);
            }
        });
        type_after(delay);
    }

private:
    bool within_command() const { return lines_ % 2 == 1; }

    void type_after(std::chrono::milliseconds delay) {
        QTimer::singleShot(delay, Qt::PreciseTimer, &caller_, [this] {
            reply_.clear();
            sent_.start();
            caller_.write(within_command() ? "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG\r\n" : "ECHO HELLO\r\n");
            caller_.flush();
        });
    }

    Caller caller_;
    std::vector<double>& reply_ms_;
    int lines_ = 0;
    QByteArray reply_;
    QElapsedTimer sent_;
};

void fifty_users(benchmark::State& state) {
    site::NewSite wanted{.settings = {"central.dial_lines=64", "tso.lines=040-07F", "crje.library_tracks=6"}};
    for (int number = 0; number <= users; ++number) {
        wanted.users.push_back(fmt::format("U{}/SECRET", number));
    }
    const RunningSite site(wanted);
    const std::filesystem::path deck = site.folder().parent_path() / "commands.jcl";
    std::ofstream(deck) << commands_deck;
    Program({"submit", site.folder().c_str(), deck.c_str()}).waitForFinished();
    const quint16 port = free_port();
    Program run({"run", site.folder().c_str(), "--attach", QString("040-07F=tcp:%1").arg(port)});
    read_until(run, "IHK223I");

    std::vector<double> reply_ms;
    std::list<Typist> typists;
    for (int number = 0; number < users; ++number) {
        typists.emplace_back(port, number, reply_ms);
    }
    Caller looper(port);
    log_on(looper, users);
    looper.write("SPIN\r\n");
    looper.flush();
    while (state.KeepRunning()) {
        QEventLoop loop;
        int typing = 0;
        for (Typist& typist : typists) {
            typist.begin(typing_pace * typing++ / users, [&] {
                if (--typing == 0) {
                    loop.quit();
                }
            });
        }
        QTimer::singleShot(2min, &loop, &QEventLoop::quit);
        loop.exec();
        if (typing > 0 || looper.bytesAvailable() > 0) {
            state.SkipWithError("some replies never came, or the loop has ended");
            return;
        }
    }
    std::ranges::sort(reply_ms);
    state.counters["replies"] = static_cast<double>(reply_ms.size());
    state.counters["median_ms"] = reply_ms[reply_ms.size() / 2];
    state.counters["p99_ms"] = reply_ms[reply_ms.size() * 99 / 100];
    state.counters["worst_ms"] = reply_ms.back();
}

BENCHMARK(fifty_users)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace glasshouse::test

int main(int argc, char** argv) {
    const QCoreApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
