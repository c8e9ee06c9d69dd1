// A week in a museum, by the room's clock: visitors edit, run jobs and walk away, and the system is stopped and
// crashed.

#include "tests/site/running_site.hpp"

#include <benchmark/benchmark.h>
#include <fmt/core.h>
#include <malloc.h>
#include <random>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;

constexpr unsigned visitors = 8;
constexpr int visits_a_day = 480;

void expect(const std::string& reply, std::string_view wanted) {
    if (reply.find(wanted) == std::string::npos) {
        throw std::runtime_error(fmt::format("expected {}, but got: {}", wanted, reply));
    }
}

site::NewSite museum_site() {
    site::NewSite wanted;
    for (unsigned visitor = 0; visitor < visitors; ++visitor) {
        wanted.users.push_back(fmt::format("V{}/SECRET", visitor));
    }
    return wanted;
}

class Museum {
public:
    Museum() { site_.start(); }

    void visit() {
        const std::string who = fmt::format("V{}", below(visitors));
        if (!site_.has_called(who)) {
            site_.log_on(who, who + "/SECRET");
        }
        check_work(who);
        write_program(who);
        if (below(2) == 0) {
            run_program(who);
        }
        leave(who);
        pass_time(24h / (1.0 * visits_a_day));
    }

    void restart_crje() {
        expect(site_.command("P CRJE") + wait_for_console(), "IHK230I");
        hang_up_all();
        expect(site_.command("S CRJE") + wait_for_console(), "IHK223I");
    }

    void reset_and_load() {
        site_.press(view::Model50Button::system_reset);
        hang_up_all();
        site_.press(view::Model50Button::load);
        expect(wait_for_console(), "IEE101A");
        site_.command("S CRJE");
    }

    void restart(bool by_crash) {
        by_crash ? site_.crash() : site_.stop();
        site_.start();
    }

    std::size_t close_and_count_faults() {
        hang_up_all();
        for (const auto& [who, number] : saved_) {
            site_.log_on(who, who + "/SECRET");
            check_work(who);
        }
        site_.stop();
        return site_.pack_faults().size();
    }

    int jobs = 0;
    int hang_ups = 0;

private:
    unsigned below(unsigned bound) { return static_cast<unsigned>(random_() % bound); }

    void pass_time(std::chrono::duration<double> time) {
        site_.room().run_until([] { return false; }, std::chrono::duration_cast<Duration>(time));
        site_.settle();
        site_.room().take_snapshot();
    }

    std::string wait_for_console() {
        pass_time(10s);
        return site_.take_console();
    }

    void hang_up_all() {
        for (unsigned visitor = 0; visitor < visitors; ++visitor) {
            site_.hang_up(fmt::format("V{}", visitor));
        }
    }

    void check_work(const std::string& who) {
        site_.take_console();
        if (saved_.contains(who)) {
            expect(site_.enter(who, "EDIT WORK\nLIST\nEND"), fmt::format("N = {}\n", saved_[who]));
        }
    }

    void write_program(const std::string& who) {
        const unsigned number = 1 + below(1000);
        std::string source;
        for (unsigned comment = below(60); comment > 0; --comment) {
            source += "C     A COMMENT, TO MAKE EACH PROGRAM ANOTHER LENGTH\n";
        }
        source += fmt::format("      N = {}\n      DO 1 I = 1, N\n    1 K = I * I\n      WRITE (6,2) K\n"
                              "    2 FORMAT (' SQUARE', I8)\n      END\n",
                              number);
        // The null line after SAVE agrees to replace the last program.
        site_.enter(who, fmt::format("EDIT WORK NEW\n//{}J JOB\n// EXEC FORTGCLG\n//FORT.SYSIN DD *\n{}"
                                     "//GO.FT06F001 DD SYSOUT={}\n\nSAVE\n{}END",
                                     who, source, number % 4 == 0 ? 'A' : 'T', saved_.contains(who) ? "\n" : ""));
        saved_[who] = number;
    }

    void run_program(const std::string& who) {
        ++jobs;
        site_.enter(who, "SUBMIT WORK");
        pass_time(5s);
        const unsigned number = saved_[who];
        if (below(8) == 0) {
            expect(site_.enter(who, fmt::format("CANCEL {}J", who)), "CANCELLED");
        } else {
            expect(site_.enter(who, fmt::format("OUTPUT {}J MSG", who)),
                   number % 4 == 0 ? "COND CODE 0000" : fmt::format("SQUARE{:8}", number * number));
        }
    }

    /// A third stay, a third log off, and a third hang up in the middle of a file.
    void leave(const std::string& who) {
        if (const unsigned way = below(3); way > 0) {
            site_.enter(who, way == 1 ? "LOGOFF" : "EDIT SCRAP NEW\nLEFT BEHIND");
            site_.hang_up(who);
            hang_ups += way == 2 ? 1 : 0;
        }
    }

    RunningSite site_{museum_site()};
    std::mt19937 random_{1970};
    std::map<std::string, unsigned> saved_;
};

double heap_mb() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / (1U << 20U);
}

// The room itself is made anew only on the first day, so that a leak has six days in which to show.
void live_a_day(Museum& museum, int day) {
    for (int visit = 1; visit <= visits_a_day; ++visit) {
        museum.visit();
        if (day == 1 && visit % 60 == 0) {
            museum.restart(visit % 120 == 0);
        } else if (visit == 150) {
            museum.restart_crje();
        } else if (visit == 330) {
            museum.reset_and_load();
        }
    }
}

void a_week(benchmark::State& state) {
    while (state.KeepRunning()) {
        try {
            Museum museum;
            for (int day = 1; day <= 7; ++day) {
                live_a_day(museum, day);
                state.counters[fmt::format("heap_mb_day_{}", day)] = heap_mb();
            }
            state.counters["visits"] = 7 * visits_a_day;
            state.counters["jobs"] = museum.jobs;
            state.counters["hang_ups"] = museum.hang_ups;
            if (museum.close_and_count_faults() > 0) {
                state.SkipWithError("a pack is unsound");
            }
        } catch (const std::exception& fault) {
            state.SkipWithError(fault.what());
        }
    }
}

BENCHMARK(a_week)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace glasshouse::test

BENCHMARK_MAIN();
