// How soon the desktop is ready, and its memory with every piece open.

#include "app/desktop/desktop.hpp"
#include "panels/guide/guide.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QApplication>
#include <QDockWidget>
#include <QElapsedTimer>
#include <QTest>
#include <benchmark/benchmark.h>
#include <sys/resource.h>

namespace glasshouse::test {
namespace {

/// Since just before the QApplication was made, because a user waits for that too.
QElapsedTimer since_start;

void first_run(benchmark::State& state) {
    const ScratchFolder home;
    qputenv("XDG_DATA_HOME", home.path().c_str());
    qputenv("XDG_CONFIG_HOME", home.path().c_str());
    while (state.KeepRunning()) {
        const qint64 before_site = since_start.elapsed();
        const std::filesystem::path site = app::default_site();
        const qint64 for_site = since_start.elapsed() - before_site;
        app::Desktop desktop({.site = site, .speed = Speed::max});
        panels::RoomWindow& window = desktop.window();
        window.resize(1920, 1050);
        window.show();
        const bool shown = QTest::qWaitForWindowExposed(&window);
        window.repaint();
        state.counters["site_ms"] = static_cast<double>(for_site);
        state.counters["window_ms"] = static_cast<double>(since_start.elapsed() - for_site);

        window.guide().do_it_all();
        if (!shown ||
            !QTest::qWaitFor([&] { return window.guide().step().goal == panels::GuideStep::Goal::submit; }, 60'000)) {
            state.SkipWithError("the room did not start");
            return;
        }
        for (QDockWidget* dock : window.findChildren<QDockWidget*>()) {
            dock->setFloating(true);
            dock->resize(900, 700);
            dock->show();
        }
        QTest::qWait(2000);
        rusage usage{};
        getrusage(RUSAGE_SELF, &usage);
        state.counters["peak_mb_all_open"] = static_cast<double>(usage.ru_maxrss) / 1024;
    }
}

BENCHMARK(first_run)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace glasshouse::test

int main(int argc, char** argv) {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    glasshouse::test::since_start.start();
    const QApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
