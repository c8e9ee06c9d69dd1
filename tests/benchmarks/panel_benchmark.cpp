// The panel's frame rate, what watching it costs the processor, and what a waiting machine costs the host.
// It draws in software, off the screen unless QT_QPA_PLATFORM says otherwise.

#include "app/desktop/desktop.hpp"
#include "engine/s360/model50.hpp"
#include "panels/face/panel_view.hpp"
#include "panels/model50_panel.hpp"
#include "panels/typewriter/typewriter.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QApplication>
#include <QElapsedTimer>
#include <QScrollBar>
#include <QTimer>
#include <benchmark/benchmark.h>
#include <ctime>
#include <random>

namespace glasshouse::test {
namespace {

using namespace std::chrono_literals;

constexpr QSize full_hd(1920, 1080);

double processor_seconds() {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

void run_events_for(std::chrono::milliseconds span) {
    QEventLoop loop;
    QTimer::singleShot(span, Qt::PreciseTimer, &loop, &QEventLoop::quit);
    loop.exec();
}

/// Counts the times that a widget is painted.
class PaintCounter : public QObject {
public:
    explicit PaintCounter(QWidget& widget) { widget.installEventFilter(this); }

    int count = 0;

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        count += event->type() == QEvent::Paint ? 1 : 0;
        return false;
    }
};

view::Model50Lamps random_lamps(std::minstd_rand& dice) {
    const auto share = [&dice] { return std::uniform_real_distribution<float>()(dice); };
    view::Model50Lamps lamps;
    for (float* lamp : {&lamps.power, &lamps.system, &lamps.manual, &lamps.wait, &lamps.test, &lamps.load,
                        &lamps.master_check, &lamps.lamp_test}) {
        *lamp = share();
    }
    // A lamp test spares the tool tips their hexadecimal, so only some frames have one.
    lamps.lamp_test = lamps.lamp_test > 0.5F ? lamps.lamp_test : 0;
    std::ranges::generate(lamps.status, share);
    std::ranges::generate(lamps.storage_data, share);
    std::ranges::generate(lamps.instruction_address, share);
    for (auto& row : lamps.rollers) {
        std::ranges::generate(row, share);
    }
    return lamps;
}

/// The argument is the number of steps of zoom from the whole panel. After four, the lamps fill the screen.
void all_lamps_changing(benchmark::State& state) {
    auto* panel = new panels::Model50Panel;
    panels::PanelView view(panel);
    view.resize(full_hd);
    view.show();
    view.show_whole();
    for (std::int64_t step = 0; step < state.range(0); ++step) {
        view.zoom_in();
    }
    view.ensureWidgetVisible(&panel->part<QWidget>("IAR 31 LAMP"), 0, 40);
    std::minstd_rand dice;
    QTimer frames;
    frames.setTimerType(Qt::PreciseTimer);
    QObject::connect(&frames, &QTimer::timeout, [&] { panel->show_lamps(random_lamps(dice)); });
    frames.start(16ms);
    run_events_for(1s);
    while (state.KeepRunning()) {
        PaintCounter painted(panel->part<QWidget>("SDR 16 LAMP"));
        const double before = processor_seconds();
        QElapsedTimer wall;
        wall.start();
        run_events_for(4s);
        state.counters["frames_a_second"] = painted.count * 1000.0 / static_cast<double>(wall.elapsed());
        state.counters["processor_ms_a_frame"] = (processor_seconds() - before) * 1000 / painted.count;
    }
}

/// Two machines run the same loop at max by turns. The lamps of one are read 60 times a second.
void watching_the_processor(benchmark::State& state) {
    struct Runner {
        Clock clock{DateTime{}};
        s360::Model50 machine{clock};
        double seconds = 0;
    };
    std::array<Runner, 2> runners;
    for (Runner& runner : runners) {
        runner.machine.power_on();
        // LA 2,1(2); ST 2,X'800'; AR 3,2; BCR 0,0; B X'400'
        s360::Address at(0x400);
        runner.machine.processor().psw().address = at;
        for (const s360::Word word : {0x41220001U, 0x50200800U, 0x1A320700U, 0x47F00400U}) {
            runner.machine.storage().set_word(at, word);
            at = at + 4;
        }
        runner.machine.set_switches({.rollers = {1, 3, 5, 3}});
        runner.machine.start();
    }
    auto& [watched, alone] = runners;
    while (state.KeepRunning()) {
        for (Runner& runner : runners) {
            const double before = processor_seconds();
            while (processor_seconds() - before < 1.0 / 60) {
                runner.clock.run_for(1ms);
            }
            if (&runner == &watched) {
                benchmark::DoNotOptimize(runner.machine.take_lamps());
            }
            runner.seconds += processor_seconds() - before;
        }
    }
    // Running free at max, the clock advances by the same amount for every instruction.
    const auto rate = [](const Runner& runner) {
        return static_cast<double>(runner.clock.now().time_since_epoch().count()) / runner.seconds;
    };
    state.counters["percent_slower"] = 100 * (1 - rate(watched) / rate(alone));
}

/// The whole desktop at real speed, with CRJE started and nobody typing.
void waiting_desktop(benchmark::State& state) {
    const ScratchFolder home;
    qputenv("XDG_DATA_HOME", home.path().c_str());
    qputenv("XDG_CONFIG_HOME", home.path().c_str());
    app::Desktop desktop({.site = app::default_site(), .speed = Speed::real});
    panels::RoomWindow& window = desktop.window();
    window.resize(full_hd);
    window.show();
    constexpr auto console = view::TypewriterModel::console;
    emit window.command(view::PressButton{view::Model50Button::power_on});
    emit window.command(view::PressButton{view::Model50Button::load});
    emit window.command(view::TypeText{console, "S CRJE\n"});
    for (int seconds = 0; !window.typewriter(console)->text().contains("CRJE NOW ACTIVE\n"); ++seconds) {
        if (seconds == 60) {
            state.SkipWithError("CRJE did not start");
            return;
        }
        run_events_for(1s);
    }
    run_events_for(2s);
    while (state.KeepRunning()) {
        const double before = processor_seconds();
        run_events_for(5s);
        state.counters["percent_of_a_core"] = (processor_seconds() - before) * 100 / 5;
    }
}

BENCHMARK(all_lamps_changing)->ArgName("zoom")->Arg(0)->Arg(4)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(watching_the_processor)->Iterations(120)->Unit(benchmark::kMillisecond);
BENCHMARK(waiting_desktop)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace glasshouse::test

int main(int argc, char** argv) {
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    const QApplication application(argc, argv);
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    return 0;
}
