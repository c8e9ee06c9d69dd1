#pragma once

#include "engine/view/room.hpp"

#include <QString>

namespace glasshouse::panels {

/// The next thing to do on the way from a dark room to a job's output.
struct GuideStep {
    /// Those up to `done` lead to a job from a terminal, and the rest to one from the 1130.
    enum class Goal {
        power,
        load_unit,
        load,
        start_crje,
        dial_in,
        log_on,
        submit,
        output,
        done,
        central_system,
        start_rje,
        station_power,
        station_load,
        station_deck,
        station_output,
        station_done
    };
    enum class Place { model50, station_console, station_reader, station_printer };
    enum class Action { wait, press, turn, type };

    Goal goal = Goal::power;
    QString title{};
    QString reason{};
    Action action = Action::wait;
    /// The typewriter that has the control; otherwise `place` has it.
    std::optional<view::TypewriterModel> typewriter{};
    /// The control's object name. Empty for a typewriter's paper, or where there is nothing to point at.
    QString control{};
    int position = 0;   ///< to turn it to
    std::string line{}; ///< to type
    Place place = Place::model50;

    bool operator==(const GuideStep&) const = default;
};

struct GuideSituation {
    view::Progress progress{};
    view::Model50Switches switches{};
    /// The terminal to use if neither is in use.
    view::TypewriterModel terminal_in_view = view::TypewriterModel::ibm2741;
    /// A job has been seen to end, so that having none means it has been collected.
    bool job_seen = false;
    /// The job is to come from the 1130.
    bool from_station = false;
    bool station_emergency_pulled = false;
    bool station_powered = false;
    bool station_has_cards = false;
    bool station_reader_ready = false;
    view::Ibm1130Mode station_mode = view::Ibm1130Mode::run;
};

GuideStep next_step(const GuideSituation& now);
/// The steps at the 1130 itself, once RJE is running.
GuideStep next_station_step(const GuideSituation& now);

} // namespace glasshouse::panels
