#include "panels/guide/steps.hpp"

#include <QCoreApplication>

namespace glasshouse::panels {
namespace {

class StationWording {
    Q_DECLARE_TR_FUNCTIONS(Guide)
};

GuideStep at_station(GuideStep::Goal goal, GuideStep::Place place, const char* title, const char* reason,
                     const QString& control, GuideStep::Action action = GuideStep::Action::press) {
    return {.goal = goal,
            .title = StationWording::tr(title),
            .reason = StationWording::tr(reason),
            .action = action,
            .control = control.isEmpty() ? control : "1130 " + control,
            .place = place};
}

GuideStep step_of_station_job(const GuideSituation& now) {
    using enum GuideStep::Goal;
    using enum GuideStep::Place;
    constexpr auto wait = GuideStep::Action::wait;
    const view::StationProgress& station = now.progress.station;
    if (!station.question.empty()) {
        GuideStep step = at_station(station_output, station_console, "The 1130 asks: %1",
                                    "Type your reply on its keyboard, and press Enter, which is its EOF key.",
                                    "CONSOLE PRINTER", wait);
        step.title = step.title.arg(QString::fromStdString(station.question));
        return step;
    }
    if (station.data_sets > 0 && station.output_done) {
        return at_station(station_done, station_printer, "You have run a job from the 1130",
                          "Its output is on the 1130's printer. Click the paper with the right button to save it or "
                          "tear it off.",
                          {}, wait);
    }
    if (station.stage != view::StationProgress::Stage::signed_on && !now.station_has_cards) {
        return at_station(station_deck, station_reader, "Press SAMPLE JOB on the 1130's reader",
                          "The deck starts the RJE program, signs on with an RJSTART card, and has a job for the "
                          "System/360.",
                          "SAMPLE JOB");
    }
    if (now.station_has_cards && !now.station_reader_ready) {
        return at_station(station_deck, station_reader, "Press START on the 1130's reader",
                          "There are cards in its hopper, but it is not ready.", "READER START");
    }
    return at_station(
        station_output, station_console, "Watch the adapter's lamps",
        "TSM lights while the cards go down the line, and REC while the output comes back to the printer.",
        "ADAPTER TSM LAMP", wait);
}

} // namespace

GuideStep next_station_step(const GuideSituation& now) {
    using enum GuideStep::Goal;
    using enum GuideStep::Place;
    if (now.station_emergency_pulled) {
        return at_station(station_power, station_console, "Push the 1130's EMERGENCY PULL back in",
                          "It has cut the power, and POWER does nothing while it is out.", "EMERGENCY PULL");
    }
    if (!now.station_powered) {
        return at_station(
            station_power, station_console, "Switch the 1130's POWER on",
            "This small computer stands far from the System/360, and sends it jobs over a telephone line.", "POWER");
    }
    if (now.station_mode != view::Ibm1130Mode::run) {
        GuideStep step = at_station(station_load, station_console, "Turn the 1130's mode switch to RUN",
                                    "Its other positions are for finding faults.", "MODE", GuideStep::Action::turn);
        step.position = static_cast<int>(view::Ibm1130Mode::run);
        return step;
    }
    if (now.progress.station.stage == view::StationProgress::Stage::not_loaded) {
        return at_station(station_load, station_console, "Press PROGRAM LOAD",
                          "It reads one card, which loads the monitor from the disk cartridge.", "PROGRAM LOAD");
    }
    return step_of_station_job(now);
}

} // namespace glasshouse::panels
