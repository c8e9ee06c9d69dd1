#pragma once

#include "engine/view/room.hpp"

#include <QString>

namespace glasshouse::panels {

/// The next thing to do on the way from a dark room to a job's output.
struct GuideStep {
    enum class Goal { power, load_unit, load, start_crje, dial_in, log_on, submit, output, done };
    enum class Action { wait, press, turn, type };

    Goal goal = Goal::power;
    QString title{};
    QString reason{};
    Action action = Action::wait;
    /// The typewriter that has the control; otherwise the Model 50's panel has it.
    std::optional<view::TypewriterModel> typewriter{};
    /// The control's object name. Empty for a typewriter's paper, or where there is nothing to point at.
    QString control{};
    int position = 0;   ///< to turn it to
    std::string line{}; ///< to type

    bool operator==(const GuideStep&) const = default;
};

struct GuideSituation {
    view::Progress progress{};
    view::Model50Switches switches{};
    /// The terminal to use if neither is in use.
    view::TypewriterModel terminal_in_view = view::TypewriterModel::ibm2741;
    /// A job has been seen to end, so that having none means it has been collected.
    bool job_seen = false;
};

GuideStep next_step(const GuideSituation& now);

} // namespace glasshouse::panels
