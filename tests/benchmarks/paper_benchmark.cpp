// What a long listing costs: to print, to keep and to scroll through.
// It draws in software, off the screen unless QT_QPA_PLATFORM says otherwise.

#include "panels/unit_record/printer_view.hpp"
#include "tests/support/scratch_folder.hpp"

#include <QApplication>
#include <QScrollBar>
#include <benchmark/benchmark.h>
#include <malloc.h>

namespace glasshouse::test {
namespace {

constexpr int lines_on_a_page = 50;

/// Every line is full, and no two are alike.
void print_listing(panels::PrinterView& printer, std::int64_t lines) {
    std::string page;
    for (std::int64_t line = 1; line <= lines; ++line) {
        std::string text = std::to_string(line);
        while (text.size() < 132) {
            text += static_cast<char>('A' + (static_cast<std::size_t>(line) + text.size()) % 26);
        }
        page += text + (line % lines_on_a_page == 0 ? '\f' : '\n');
        if (line % lines_on_a_page == 0) {
            printer.show_event(view::UnitRecordEvent(view::LinesPrinted{std::exchange(page, {})}));
        }
    }
}

double megabytes_in_use() {
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd) / 1e6;
}

void printing_100000_lines(benchmark::State& state) {
    while (state.KeepRunning()) {
        panels::PrinterView printer;
        const double before = megabytes_in_use();
        print_listing(printer, 100'000);
        state.counters["megabytes"] = megabytes_in_use() - before;
    }
}

/// One frame an iteration, each at another place in the listing.
void scrolling(benchmark::State& state) {
    panels::PrinterView printer;
    printer.resize(1360, 700);
    printer.show();
    print_listing(printer, state.range(0));
    QApplication::processEvents();
    QScrollBar& bar = *printer.paper_view().verticalScrollBar();
    while (state.KeepRunning()) {
        bar.setValue(bar.minimum() + (bar.value() + 7919) % (bar.maximum() - bar.minimum()));
        printer.paper_view().viewport()->repaint();
    }
}

void saving_10000_lines_as_pdf(benchmark::State& state) {
    const ScratchFolder folder;
    panels::PrinterView printer;
    print_listing(printer, 10'000);
    while (state.KeepRunning()) {
        if (!printer.save_pdf(QString::fromStdString((folder / "listing.pdf").string()))) {
            state.SkipWithError("the listing was not saved");
        }
    }
}

BENCHMARK(printing_100000_lines)->Iterations(1)->Unit(benchmark::kMillisecond);
BENCHMARK(scrolling)->ArgName("lines")->Arg(1000)->Arg(100'000)->Iterations(200)->Unit(benchmark::kMillisecond);
BENCHMARK(saving_10000_lines_as_pdf)->Iterations(1)->Unit(benchmark::kMillisecond);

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
